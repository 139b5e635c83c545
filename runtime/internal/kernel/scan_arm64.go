//go:build !purego

package kernel

import "github.com/matchgen/matchgen/runtime/table"

// The NEON kernels take whole blocks only, and leave the rest to the next call and its twin.
const neonWidth = 64

// Probes scans for the offsets that pass every probe.
func Probes(probes []table.Probe, text string, at, end int, out []Block) (n, next int) {
	if end-at < neonWidth {
		return probesGo(probes, text, at, end, out)
	}
	return probesNEON(&probes[0], len(probes), text, at, end, &out[0], len(out))
}

func teddy(t *table.Teddy, text string, at, end int, out []Block) (n, next int) {
	if end-at < neonWidth {
		return teddyGo(t, text, at, end, out)
	}
	return teddyNEON(t.Nibbles, t.Width, text[t.Offset:], at, end, &out[0], len(out))
}

//go:noescape
func probesNEON(probes *table.Probe, count int, text string, at, end int, out *Block, room int) (n, next int)

//go:noescape
func teddyNEON(tables string, count int, text string, at, end int, out *Block, room int) (n, next int)
