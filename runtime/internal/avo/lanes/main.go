// Lanes writes the amd64 kernels of package lanes.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	build.ConstraintExpr("!purego")
	count("countAVX512", &probes512{})
	count("countAVX2", &probes256{})
	edits("editsAVX512", &columns512{})
	edits("swapsAVX512", &columns512{swaps: true})
	edits("editsAVX2", &columns256{})
	edits("swapsAVX2", &columns256{swaps: true})
	runAutomaton("runAVX512", unit{wide: true})
	runAutomaton("runAVX2", unit{})
	runResident("halfResidentAVX512", unit{wide: true, half: true})
	runResident("residentAVX512", unit{wide: true})
	build.Generate()
}

func param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func base(name string) reg.Register { return build.Load(build.Param(name).Base(), build.GP64()) }

func at(base reg.Register, disp int) operand.Mem { return operand.Mem{Base: base, Disp: disp} }

func indexed(base, index reg.Register, disp int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 1, Disp: disp}
}

// spread256 copies the low 32 bits of a register into every lane.
func spread256(from reg.Register) reg.VecVirtual {
	v := build.YMM()
	build.VMOVQ(from, v.AsX())
	build.VPBROADCASTD(v.AsX(), v)
	return v
}

func spread512(from reg.Register) reg.VecVirtual {
	v := build.ZMM()
	build.VPBROADCASTD(from.(reg.GPVirtual).As32(), v)
	return v
}
