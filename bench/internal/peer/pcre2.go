//go:build pcre2

package peer

/*
#cgo LDFLAGS: -lpcre2-8
#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

enum { MATCHES, SPANS, CAPTURES };

// count_matches adds up what is asked for over the matches in n inputs. With first set it leaves an
// input at its first match. It returns -1 if PCRE2 gives up.
static long long count_matches(pcre2_code *code, pcre2_match_data *data, pcre2_match_context *context,
		const unsigned char *text, const unsigned *bounds, int n, int what, int first) {
	long long count = 0;
	PCRE2_SIZE *slots = pcre2_get_ovector_pointer(data);
	for (int i = 0; i < n; i++) {
		PCRE2_SIZE length = bounds[i+1] - bounds[i];
		for (PCRE2_SIZE at = 0; at <= length; at = slots[1] + (slots[0] == slots[1])) {
			int groups = pcre2_jit_match(code, text + bounds[i], length, at, 0, data, context);
			if (groups == PCRE2_ERROR_NOMATCH) break;
			if (groups < 0) return -1;
			if (what == CAPTURES) {
				for (int g = 0; g < groups; g++) count += slots[2*g] != PCRE2_UNSET;
			} else {
				count += what == SPANS ? slots[1] - slots[0] : 1;
			}
			if (first) break;
		}
	}
	return count;
}
*/
import "C"

import (
	"errors"
	"regexp"
	"unsafe"

	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// PCRE2 returns the peer that counts a model's figure over the inputs, with PCRE2's JIT compiler.
// With firstOnly it leaves each input at its first match.
func PCRE2(source string, model workload.Model, firstOnly bool, inputs []string) []measure.Contender {
	what := map[workload.Model]C.int{
		workload.CountSpans: C.SPANS, workload.CountCaptures: C.CAPTURES, workload.GrepCaptures: C.CAPTURES,
	}[model]
	var first C.int
	if firstOnly {
		first = 1
	}
	prepare := func(measure.Generated) (measure.Pass, error) {
		code, err := compileJIT(source)
		if err != nil {
			return nil, err
		}
		data, context := C.pcre2_match_data_create_from_pattern_8(code, nil), C.pcre2_match_context_create_8(nil)
		C.pcre2_jit_stack_assign_8(context, nil, unsafe.Pointer(C.pcre2_jit_stack_create_8(32<<10, 16<<20, nil)))
		C.pcre2_set_match_limit_8(context, 1<<32-1)
		b := newBatch(inputs)
		text, bounds := (*C.uchar)(&b.text[0]), (*C.uint)(&b.bounds[0])
		return func() int {
			return int(C.count_matches(code, data, context, text, bounds, C.int(len(inputs)), what, first))
		}, nil
	}
	return []measure.Contender{{Name: "PCRE2", InC: true, Prepare: prepare}}
}

// groupName opens a named group. PCRE2 refuses long names, and no model needs them.
var groupName = regexp.MustCompile(`\(\?P<\w+>`)

func compileJIT(source string) (*C.pcre2_code_8, error) {
	source = groupName.ReplaceAllString(source, "(")
	var options C.uint32_t = C.PCRE2_DOLLAR_ENDONLY // as in Go
	if needsUTF8(source) {
		options |= C.PCRE2_UTF
	}
	var status C.int
	var offset C.size_t
	pattern := []byte(source + "\x00")
	code := C.pcre2_compile_8((*C.uchar)(&pattern[0]), C.size_t(len(source)), options, &status, &offset, nil)
	if code != nil {
		if status = C.pcre2_jit_compile_8(code, C.PCRE2_JIT_COMPLETE); status == 0 {
			return code, nil
		}
	}
	message := make([]byte, 256)
	n := C.pcre2_get_error_message_8(status, (*C.uchar)(&message[0]), C.size_t(len(message)))
	return nil, errors.New(string(message[:max(0, n)]))
}
