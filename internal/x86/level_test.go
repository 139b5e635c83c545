package x86

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/cpu"
)

var everything = [wordCount]uint32{math.MaxUint32, math.MaxUint32, math.MaxUint32, math.MaxUint32}

func TestGODEBUGStepsDown(t *testing.T) {
	for godebug, want := range map[string]uint32{
		"":                            AVX512,
		"cpu.avx512vbmi2=off":         AVX512,
		"avx2=off,cpu.avx2":           AVX512,
		"cpu.avx2=off,cpu.avx2=on":    AVX512,
		"cpu.avx512f=off":             AVX2,
		"gctrace=1,cpu.avx512=off,x=": AVX2,
		"cpu.avx2=off":                Baseline,
		"cpu.bmi1=off":                Baseline,
		"cpu.bmi2=off":                Baseline,
		"cpu.all=off":                 Baseline,
	} {
		require.Equal(t, want, levelOf(everything, godebug), godebug)
	}
}

func TestAMissingFeatureStepsDown(t *testing.T) {
	for _, f := range features {
		without := everything
		without[f.word] &^= f.bits & -f.bits
		require.EqualValues(t, f.level-1, levelOf(without, ""), f.name)
	}
}

func TestDetectAgreesWithPackageCPU(t *testing.T) {
	if Detect() >= AVX2 {
		require.True(t, cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2)
	}
	if Detect() == AVX512 {
		require.True(t, cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VBMI)
	}
}

// Avo writes above each function the extensions that its instructions need.
func TestKernelsUseOnlyWhatIsChecked(t *testing.T) {
	files, err := filepath.Glob("../../runtime/*/*/*_amd64.s")
	require.NoError(t, err)
	kernels := 0
	for _, file := range files {
		source, err := os.ReadFile(file)
		require.NoError(t, err)
		for _, found := range regexp.MustCompile(`// Requires: (.*)\r?\nTEXT ·(\w+)`).FindAllSubmatch(source, -1) {
			kernel, level := string(found[2]), uint8(AVX2)
			if strings.Contains(kernel, "512") {
				level = AVX512
			}
			for name := range strings.SplitSeq(strings.ToLower(strings.TrimSpace(string(found[1]))), ", ") {
				checked := func(f feature) bool { return f.level <= level && (f.name == name || f.name == name+"1") }
				onEveryCPU := name == "cmov" || name == "sse" || name == "sse2" || name == "mmx+"
				require.True(t, onEveryCPU || slices.ContainsFunc(features[:], checked), "%s uses %s", kernel, name)
			}
			kernels++
		}
	}
	require.Greater(t, kernels, 10)
}
