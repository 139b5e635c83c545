package prefilter

// The design of a table.Pearson, the first stage for tens to a few thousand strings under AVX-512.
// Its tables pass through registers, so its cost grows with their size: a group of eight buckets
// takes 768 bytes and a tenth of a cycle for each byte, and holds about 400 strings.

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/matchgen/matchgen/gen/internal/stats"
	"github.com/matchgen/matchgen/runtime/table"
)

const (
	pearsonPlaces = len(table.Pearson{}.Places)
	hashValues    = 128
	// Cycles for each byte: to hash the text and look it up in one group, and for each further group.
	oneGroupCost, groupCost = 0.19, 0.09
	// Past maxGroups, hashed q-grams are faster.
	maxGroups, mostKeysInGroup = 8, 600
	// wideShare is the weight of AVX-512 in a cost, against that of the other vector units.
	wideShare = 0.85
	// mix holds 64 distinct values with no pattern, all printable.
	mix = "q7Kd(Zw2N{f=Ta,Xm5G~i@Ru0Bz'Ve9Lp+Hx3Ob|;Sk.Ds6Wg$In8Ev)Pc?Yj1Mt"
)

// A pearsonStage is a table with its estimate, confirmation included.
type pearsonStage struct {
	table *table.Pearson
	cost  float64
}

// addPearson gives a design a Pearson stage if that is clearly faster under AVX-512, and reports whether
// it did. The design must have a sieve then. Other vector units still take narrowCost.
func (p *Prefixes) addPearson(d *Design, narrowCost float64, goal Goal) bool {
	const margin = 1.15 // for the tables' size
	if float32(d.Cost) < margin*oneGroupCost || len(p.long) > maxGroups*mostKeysInGroup {
		return false
	}
	stage, known := p.pearson[goal]
	if !known {
		stage = p.bestPearson(goal)
		p.pearson[goal] = stage
	}
	if float32(stage.cost+(margin-1)*oneGroupCost) >= float32(d.Cost) {
		return false
	}
	d.Filter.Pearson, d.narrowCost = stage.table, narrowCost
	d.Cost = wideShare*stage.cost + (1-wideShare)*narrowCost
	buckets := len(stage.table.Buckets) / hashValues / pearsonPlaces * 8
	d.Summary += fmt.Sprintf(" or, with AVX-512, in %d buckets on bytes %v", buckets, stage.table.Places)
	return true
}

// bestPearson adds groups for as long as they save more than they cost.
func (p *Prefixes) bestPearson(goal Goal) pearsonStage {
	blank := table.Pearson{Mix: mix, Places: p.bestPlaces(goal.Text), Mask: 0x7F}
	if p.fold {
		blank.Mask &^= 0x20
	}
	keys, sieved := pearsonKeys(p.long, &blank), p.Rate(goal.Text)
	best := pearsonStage{cost: math.Inf(1)}
	for groups := 1 + len(keys)/mostKeysInGroup; groups <= maxGroups; groups += 1 + groups/3 {
		scan := oneGroupCost + float64(groupCost*float64(groups-1))
		if float32(scan+siftedCost(sieved, sieved, goal)) >= float32(best.cost) {
			break
		}
		s := sortIntoBuckets(keys, 8*groups, &blank, goal.Text)
		// Text that shares a string's first bytes passes about as often again as chance would have it.
		cost := scan + siftedCost(min(1, 2*s.rate()+sieved), sieved, goal)
		if float32(cost) >= float32(best.cost) {
			break
		}
		filled := blank
		filled.Buckets = s.table()
		best = pearsonStage{&filled, cost}
	}
	return best
}

// bestPlaces picks, one by one, the places at which the least text agrees with some string. Text is
// likely to resemble a large set, so a byte that many strings have at a place counts as common there.
func (p *Prefixes) bestPlaces(text *stats.Model) (places [pearsonPlaces]uint8) {
	// A crowded bucket passes this much of the text at any place.
	const crowding = 0.15
	var sample []string
	var counts [MaxPlaces][256]int
	for i, s := range p.long {
		// The few shortest strings decide the most, so none is left out.
		if i%(1+len(p.long)/1024) == 0 || len(s) < 4 {
			sample = append(sample, s)
			for place := range len(s) {
				counts[place][s[place]]++
			}
		}
	}
	passes := func(s string, place int) float64 {
		if place >= len(s) {
			return 1
		}
		common := max(p.share(s[place], text), float64(counts[place][s[place]]-1)/float64(len(sample)+8))
		return max(crowding, min(1, common)) + common/16
	}
	rates := slices.Repeat([]float64{1}, len(sample))
	for n := range places {
		least := math.Inf(1)
		for place := range MaxPlaces {
			total := 0.0
			for i, s := range sample {
				total += float64(rates[i] * passes(s, place))
			}
			if float32(total) < float32(least) && !slices.Contains(places[:n], uint8(place)) {
				places[n], least = uint8(place), total
			}
		}
		for i, s := range sample {
			rates[i] *= passes(s, int(places[n]))
		}
	}
	slices.Sort(places[:])
	return places
}

// A pearsonKey is the hashes of a string, at the places that it reaches.
type pearsonKey struct {
	length int
	hashes [pearsonPlaces]byte
}

// pearsonKeys returns the distinct keys of some strings: the shortest first, and similar ones together.
func pearsonKeys(prefixes []string, t *table.Pearson) (keys []pearsonKey) {
	for _, s := range prefixes {
		var key pearsonKey
		for k, place := range t.Places {
			switch {
			case int(place) >= len(s):
				continue
			case k == 0:
				key.hashes[k] = s[place] & t.Mask
			default:
				key.hashes[k] = t.Next(key.hashes[k-1], s[place])
			}
			key.length++
		}
		keys = append(keys, key)
	}
	slices.SortFunc(keys, func(a, b pearsonKey) int {
		return cmp.Or(a.length-b.length, bytes.Compare(a.hashes[:], b.hashes[:]))
	})
	return slices.Compact(keys)
}

// A hashBucket counts the keys that it holds, by place and hash. Those that end before a place allow any hash there.
type hashBucket struct {
	keys   [pearsonPlaces][hashValues]uint16
	ended  [pearsonPlaces]uint16
	shares [pearsonPlaces]float64 // of the text that has one of the keys' hashes
	rate   float64
}

// A sorting is keys in buckets.
type sorting struct {
	buckets []hashBucket
	shares  [pearsonPlaces][hashValues]float64 // of the text that has a hash at a place
}

// sortIntoBuckets deals the keys out in order, and then moves each to where it lets the least more text pass.
func sortIntoBuckets(keys []pearsonKey, count int, t *table.Pearson, text *stats.Model) *sorting {
	const rounds = 3
	s := &sorting{buckets: make([]hashBucket, count)}
	for c, share := range text.Byte {
		s.shares[0][byte(c)&t.Mask] += share
	}
	for k := 1; k < pearsonPlaces; k++ {
		for hash := range hashValues {
			s.shares[k][hash] = 1.0 / hashValues
		}
	}
	homes := make([]*hashBucket, len(keys))
	for i := range keys {
		homes[i] = &s.buckets[i*count/len(keys)]
		s.change(homes[i], &keys[i], 1)
	}
	for range rounds {
		for i := range keys {
			s.change(homes[i], &keys[i], -1)
			least := math.Inf(1)
			for b := range s.buckets {
				if growth := s.rateWith(&s.buckets[b], &keys[i]) - s.buckets[b].rate; growth < least {
					homes[i], least = &s.buckets[b], growth
				}
			}
			s.change(homes[i], &keys[i], 1)
		}
	}
	return s
}

// change adds a key to a bucket, or with a step of -1 takes it out.
func (s *sorting) change(b *hashBucket, key *pearsonKey, step int) {
	b.rate = 1
	for k, hash := range key.hashes {
		if k >= key.length {
			b.ended[k] += uint16(step)
		} else if b.keys[k][hash] += uint16(step); int(b.keys[k][hash]) == max(step, 0) {
			b.shares[k] += float64(float64(step) * s.shares[k][hash])
		}
		if b.ended[k] == 0 {
			b.rate *= passShare(k, b.shares[k])
		}
	}
}

func (s *sorting) rateWith(b *hashBucket, key *pearsonKey) float64 {
	rate := 1.0
	for k := 0; k < key.length && b.ended[k] == 0; k++ {
		share := b.shares[k]
		if hash := key.hashes[k]; b.keys[k][hash] == 0 {
			share += s.shares[k][hash]
		}
		rate *= passShare(k, share)
	}
	return float64(rate) // the conversion forbids fusing this with the caller's subtraction
}

// passShare returns how much of the text that got to a place passes it, given the share that would by chance.
func passShare(place int, share float64) float64 {
	if place == 0 {
		return share
	}
	return followShare + float64(share*(1-followShare))
}

func (s *sorting) rate() (rate float64) {
	for i := range s.buckets {
		rate += s.buckets[i].rate
	}
	return rate
}

func (s *sorting) table() string {
	cells := make([]byte, len(s.buckets)/8*pearsonPlaces*hashValues)
	for i := range s.buckets {
		b := &s.buckets[i]
		for k := range b.keys {
			for hash, count := range b.keys[k] {
				if count > 0 || b.ended[k] > 0 {
					cells[(i/8*pearsonPlaces+k)*hashValues+hash] |= 1 << (i % 8)
				}
			}
		}
	}
	return string(cells)
}
