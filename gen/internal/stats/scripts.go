package stats

import (
	"slices"
	"unicode"
	"unicode/utf8"
)

// A script is what is known of the text that a pattern with one of its runes will search.
type script struct {
	runes *unicode.RangeTable
	// common lists symbols from the most to the least frequent. The order is approximate, from general
	// knowledge of the script's main language. Each has the share of the one before, times falloff.
	common  string
	falloff float64
	listed  float64 // the share of the text's runes that they hold together
	rest    float64 // the share of all the script's other runes
}

var scripts = []script{
	{unicode.Latin, "éáóíäüçãñèöàúêåõłęąışôâøßğšžčěýř", 0.93, 0.15, 0.01},
	{unicode.Cyrillic, "оеаинтсрвлкмдпуяыьгзбчйхіжшюцщэфїєъё", 0.9, 0.8, 0.002},
	{unicode.Greek, "αοτενισρπκμυηλςίάόέδγήωχύθώφβξζψ", 0.9, 0.8, 0.01},
	{unicode.Armenian, "անրեոիւմկտհսվյլդբքպգցթծըշխզղջռչժփձէճօֆ", 0.9, 0.8, 0.002},
	{unicode.Hebrew, "יוהלאתמרבשנעדכחקפםסגןטצזךףץ", 0.9, 0.8, 0.01},
	{unicode.Arabic, "اليمنورتبیهعدةفسأكقحجکشطىصخإذزثضغگپئءظآچؤ", 0.9, 0.8, 0.01},
	{unicode.Devanagari, "ारके्निीतसहमंोयलपवदुजबगैटअशचूएभआथधडखऔइफउषणौछईँठघृझ", 0.92, 0.8, 0.01},
	{unicode.Bengali, "ারে্িনকবতমলসযপদুয়টহোজশগীএছআথচষধখভঅওইংণফডূউঁঠঘ", 0.92, 0.8, 0.01},
	{unicode.Tamil, "்குதிபரமடாலவனைறளயசநெேணோஅஇொீழஎஙூஉஆஸஒஜஞ", 0.89, 0.85, 0.01},
	{unicode.Thai, "านรอก่เง้มัยวีลทดิตสบหะคปไขแจพใ็ชืุูำ์โึผถซณษศญธภฟฐ", 0.93, 0.9, 0.01},
	{unicode.Georgian, "აიესრმოლდნვბთუგტშხკცწქყზფპღძჩჯჭჰჟ", 0.89, 0.85, 0.002},
	{unicode.Hiragana, "のいにたなてはるとしかをがですうっれもらまんこだりくあさきそつおよけどわ", 0.95, 0.5, 0.05},
	{unicode.Katakana, "ンルストイリラクッドシタアレフロ", 0.93, 0.1, 0.08},
	{unicode.Hangul, "이다는의에을하가고지한로기서은사를도리자어나대아시인그수해있일정라들니요", 0.96, 0.4, 0.35},
	{unicode.Han, "的我是你不了一们他这在有人个么来说就要到好那大中上会为以没她国和吗想什道能也很去对得", 0.94, 0.35, 0.5},
}

// addScripts raises the shares of the bytes in each script that the patterns use.
func (m *Model) addScripts(patterns []string) {
	var used []rune
	seen := map[rune]bool{utf8.RuneError: true}
	for _, p := range patterns {
		for _, r := range p {
			if r >= utf8.RuneSelf && !seen[r] {
				seen[r], used = true, append(used, r)
			}
		}
	}
	if len(used) > 0 {
		m.RuneBytes = float64(utf8.RuneLen(slices.Max(used)))
	}
	for _, s := range scripts {
		outside := slices.DeleteFunc(slices.Clone(used), func(r rune) bool { return unicode.Is(s.runes, r) })
		if len(outside) < len(used) {
			m.raise(s.model())
			m.raise(s.leastShares(used))
		}
		used = outside
	}
	m.raise(unknownScript(used))
}

// raise takes the larger of each share, since the text may be in either script.
func (m *Model) raise(other *Model) {
	for c, share := range other.Byte {
		m.Byte[c] = max(m.Byte[c], share)
	}
}

func (s *script) model() *Model {
	m, weight, total := &Model{}, 1.0, 0.0
	for range s.common {
		total, weight = total+weight, float64(weight*s.falloff)
	}
	weight = s.listed / total
	for _, r := range s.common {
		m.spread(string(r), weight)
		if upper := unicode.ToUpper(r); upper != r && upper >= utf8.RuneSelf {
			m.spread(string(upper), weight/25)
		}
		weight = float64(weight * s.falloff)
	}
	// The script's longest range stands for its other runes.
	size := func(r unicode.Range16) int { return int(r.Hi-r.Lo) / int(r.Stride) }
	main := slices.MaxFunc(s.runes.R16, func(a, b unicode.Range16) int { return size(a) - size(b) })
	for r := rune(main.Lo); r <= rune(main.Hi); r += rune(main.Stride) {
		m.spread(string(r), s.rest/float64(size(main)+1))
	}
	return m
}

// leastShares keeps the letters of the patterns from counting as very rare. A script serves many
// languages, and a letter that is rare in the main one may be common in that of the text.
func (s *script) leastShares(used []rune) *Model {
	const letters = 40 // in a large alphabet
	m := &Model{}
	for _, r := range used {
		if encoded := string(r); unicode.Is(s.runes, r) && !unicode.IsUpper(r) {
			m.Byte[encoded[len(encoded)-1]] = s.listed / letters
		}
	}
	return m
}

// unknownScript takes the letters of the patterns for common ones, in an alphabet of a few dozen
// that share their leading bytes. Other runes are rare, but come with their like.
func unknownScript(used []rune) *Model {
	m := &Model{}
	for _, r := range used {
		lead, last := 0.02, 0.005
		if unicode.In(r, unicode.L, unicode.M) {
			lead, last = 0.6, 0.04
		}
		encoded := string(r)
		for i := range len(encoded) {
			if i == len(encoded)-1 {
				lead = last
			}
			m.Byte[encoded[i]] = max(m.Byte[encoded[i]], lead)
		}
	}
	return m
}
