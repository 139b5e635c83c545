package mpm

import (
	"bytes"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

// eachText calls test with seeded texts of every family, of lengths around the sizes of blocks.
func eachText(rounds int, test func(random *rand.Rand, text []byte)) {
	random := rand.New(rand.NewPCG(1, 2))
	for range rounds {
		for _, family := range []func(*rand.Rand, int) []byte{
			randomText, periodic, flawedPeriodic, fibonacci, thueMorse, repeatedBlocks,
		} {
			length := random.IntN(1 << random.IntN(13))
			if random.IntN(4) == 0 {
				length = 1<<random.IntN(12) + random.IntN(3) - 1
			}
			test(random, family(random, length))
		}
	}
}

func randomText(random *rand.Rand, length int) []byte {
	text, letters := make([]byte, length), []int{1, 2, 3, 256}[random.IntN(4)]
	for i := range text {
		text[i] = 'a' + byte(random.IntN(letters))
	}
	return text
}

func periodic(random *rand.Rand, length int) []byte {
	return bytes.Repeat(randomText(random, 1+random.IntN(1<<random.IntN(7))), length)[:length]
}

func flawedPeriodic(random *rand.Rand, length int) []byte {
	text := periodic(random, length)
	for range min(length, 1+random.IntN(8)) {
		text[random.IntN(length)] = 'b'
	}
	return text
}

func fibonacci(_ *rand.Rand, length int) []byte {
	text, previous := []byte("ab"), 1
	for len(text) < length {
		text, previous = append(text, text[:previous]...), len(text)
	}
	return text[:length]
}

func thueMorse(_ *rand.Rand, length int) []byte {
	text := make([]byte, length)
	for i := range text {
		text[i] = 'a' + byte(bits.OnesCount(uint(i))&1)
	}
	return text
}

func repeatedBlocks(random *rand.Rand, length int) (text []byte) {
	size := 8 << random.IntN(6)
	blocks := [][]byte{periodic(random, size), periodic(random, size), randomText(random, size)}
	for len(text) < length {
		text = append(text, blocks[random.IntN(len(blocks))]...)
	}
	return text[:length]
}

// thueMorseRules describes the first 2^power letters. Rule 2k is the first 2^k, and 2k+1 their complement.
func thueMorseRules(power int) []Rule {
	rules := []Rule{Letter('a'), Letter('b')}
	for k := range power {
		rules = append(rules, Pair(2*k, 2*k+1), Pair(2*k+1, 2*k))
	}
	return rules[:len(rules)-1]
}

// runRules describes 2^power letters a.
func runRules(power int) []Rule {
	rules := []Rule{Letter('a')}
	for k := range power {
		rules = append(rules, Pair(k, k))
	}
	return rules
}

func mustFromRules(t testing.TB, rules []Rule) *Text {
	text, err := FromRules(rules)
	require.NoError(t, err)
	return text
}

func decompressed(t testing.TB, text *Text) string {
	var out bytes.Buffer
	n, err := text.WriteTo(&out)
	require.NoError(t, err)
	require.Equal(t, text.Len(), n)
	return out.String()
}
