//go:build purego || !(amd64 || arm64)

package kernel

import "github.com/matchgen/matchgen/runtime/table"

// Probes scans for the offsets that pass every probe.
func Probes(probes []table.Probe, text string, at, end int, out []Block) (n, next int) {
	return probesGo(probes, text, at, end, out)
}

func teddy(t *table.Teddy, text string, at, end int, out []Block) (n, next int) {
	return teddyGo(t, text, at, end, out)
}
