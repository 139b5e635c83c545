//go:build hyperscan

package peer

/*
#cgo LDFLAGS: -lhs
#include <stdlib.h>
#include <hs/hs.h>

typedef struct { long long count; unsigned long long apart, next; int stop; } tally;

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *context) {
	tally *t = context;
	if (to >= t->next) {
		t->count++;
		t->next = to + t->apart;
	}
	return t->stop;
}

// count_ends counts, in each of n inputs, the matches that end at least apart bytes after the last
// one counted. With stop set it leaves an input at its first match.
static long long count_ends(hs_database_t *db, hs_scratch_t *scratch, const char *text, const unsigned *bounds, int n,
		unsigned apart, int stop) {
	tally t = {0, apart, 0, stop};
	for (int i = 0; i < n; i++) {
		t.next = 0;
		hs_error_t status = hs_scan(db, text + bounds[i], bounds[i+1] - bounds[i], 0, scratch, on_match, &t);
		if (status != HS_SUCCESS && status != HS_SCAN_TERMINATED) return -1;
	}
	return t.count;
}
*/
import "C"

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unsafe"

	"github.com/matchgen/matchgen/bench/internal/cache"
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// A hyperscanJob is what to compile and what to count.
type hyperscanJob struct {
	sources   []string
	flags     []C.uint
	ext       C.hs_expr_ext_t
	apart     int
	firstOnly bool
}

// Hyperscan returns the peer for a workload. For a regexp it finds starts, as the others do, but
// reports every end, so there its count goes unchecked. It folds an ASCII pattern as ASCII only.
func Hyperscan(w *workload.Workload, results cache.Dir) []measure.Contender {
	var job hyperscanJob
	switch w.Kind {
	case workload.Literal:
		job.apart = len(w.Patterns[0])
	case workload.Hamming:
		job.ext.flags, job.ext.hamming_distance = C.HS_EXT_FLAG_HAMMING_DISTANCE, C.uint(w.K)
	case workload.Levenshtein:
		job.ext.flags, job.ext.edit_distance = C.HS_EXT_FLAG_EDIT_DISTANCE, C.uint(w.K)
	}
	for _, p := range w.Patterns {
		isRegexp := w.Kind == workload.Regex
		if !isRegexp {
			p = regexp.QuoteMeta(p)
		}
		job.add(p, flagIf(w.Fold, C.HS_FLAG_CASELESS)|flagIf(isRegexp, C.HS_FLAG_SOM_LEFTMOST)|
			flagIf((w.Fold || isRegexp) && needsUTF8(p), C.HS_FLAG_UTF8|C.HS_FLAG_UCP))
	}
	return job.contender(batch{w.Text, []uint32{0, uint32(len(w.Text))}}, w.Kind == workload.Regex, results)
}

// HyperscanRules returns the peer that counts, in each input, the rules that match it. It goes
// without the rules that Hyperscan refuses, and then its count is not checked.
func HyperscanRules(l *workload.RuleList, results cache.Dir) []measure.Contender {
	var job hyperscanJob
	for _, rule := range l.Rules {
		if accepts(rule) {
			job.add(rule, C.HS_FLAG_SINGLEMATCH|C.HS_FLAG_ALLOWEMPTY)
		}
	}
	peers := job.contender(newBatch(l.Inputs), len(job.sources) < len(l.Rules), results)
	peers[0].Near = true // it reads bytes, and its $ also holds before a last line break
	return peers
}

// accepts reports whether Hyperscan supports the start anchors in a regexp: it refuses some after other text.
func accepts(rule string) bool {
	if strings.LastIndexByte(strings.ReplaceAll(rule, "[^", ""), '^') <= 0 {
		return true
	}
	source := C.CString(rule)
	defer C.free(unsafe.Pointer(source))
	var info *C.hs_expr_info_t
	var failure *C.hs_compile_error_t
	status := C.hs_expression_info(source, C.HS_FLAG_ALLOWEMPTY, &info, &failure)
	C.free(unsafe.Pointer(info))
	C.hs_free_compile_error(failure)
	return status == C.HS_SUCCESS
}

// HyperscanRebar returns the peer for a case with no captures. It finds starts only to count spans,
// and reports every end, so its count is checked only where lines are counted.
func HyperscanRebar(c *workload.RebarCase, results cache.Dir) []measure.Contender {
	job := hyperscanJob{firstOnly: c.Model == workload.Grep}
	for _, p := range c.Patterns {
		job.add(p, flagIf(c.Case != "", C.HS_FLAG_CASELESS)|flagIf(c.Model == workload.CountSpans, C.HS_FLAG_SOM_LEFTMOST)|
			flagIf(needsUTF8(p), C.HS_FLAG_UTF8|C.HS_FLAG_UCP))
	}
	return job.contender(newBatch(c.Inputs), !job.firstOnly, results)
}

func flagIf(wanted bool, flag C.uint) C.uint {
	if wanted {
		return flag
	}
	return 0
}

func (j *hyperscanJob) add(source string, flags C.uint) {
	j.sources, j.flags = append(j.sources, source), append(j.flags, flags)
}

func (j *hyperscanJob) contender(inputs batch, unchecked bool, results cache.Dir) []measure.Contender {
	prepare := func(measure.Generated) (measure.Pass, error) {
		var host C.hs_platform_info_t
		C.hs_populate_platform(&host)
		key := cache.Key(C.GoString(C.hs_version()), fmt.Sprint(host, j.flags, j.ext), cache.Key(j.sources...))
		image, err := results.Get(key, j.compile)
		if err != nil {
			return nil, err
		}
		var db *C.hs_database_t
		var scratch *C.hs_scratch_t
		if C.hs_deserialize_database((*C.char)(unsafe.Pointer(&image[0])), C.size_t(len(image)), &db) != C.HS_SUCCESS ||
			C.hs_alloc_scratch(db, &scratch) != C.HS_SUCCESS {
			return nil, errors.New("cannot load the compiled database")
		}
		text, bounds := (*C.char)(unsafe.Pointer(&inputs.text[0])), (*C.uint)(&inputs.bounds[0])
		n, stop := C.int(len(inputs.bounds)-1), C.int(flagIf(j.firstOnly, 1))
		return func() int { return int(C.count_ends(db, scratch, text, bounds, n, C.uint(j.apart), stop)) }, nil
	}
	return []measure.Contender{{Name: "Hyperscan", InC: true, Prepare: prepare, Unchecked: unchecked}}
}

func (j *hyperscanJob) compile() ([]byte, error) {
	ext := (*C.hs_expr_ext_t)(C.malloc(C.sizeof_hs_expr_ext_t))
	defer C.free(unsafe.Pointer(ext))
	*ext = j.ext
	var (
		sources []*C.char
		ids     []C.uint
		exts    []*C.hs_expr_ext_t
	)
	for i, p := range j.sources {
		source := C.CString(p)
		defer C.free(unsafe.Pointer(source))
		sources, ids, exts = append(sources, source), append(ids, C.uint(i)), append(exts, ext)
	}
	var db *C.hs_database_t
	var failure *C.hs_compile_error_t
	if C.hs_compile_ext_multi(&sources[0], &j.flags[0], &ids[0], &exts[0], C.uint(len(sources)),
		C.HS_MODE_BLOCK, nil, &db, &failure) != C.HS_SUCCESS {
		defer C.hs_free_compile_error(failure)
		return nil, fmt.Errorf("pattern %d: %s", failure.expression, C.GoString(failure.message))
	}
	defer C.hs_free_database(db)
	var image *C.char
	var size C.size_t
	if C.hs_serialize_database(db, &image, &size) != C.HS_SUCCESS {
		return nil, errors.New("cannot save the compiled database")
	}
	defer C.free(unsafe.Pointer(image))
	return C.GoBytes(unsafe.Pointer(image), C.int(size)), nil
}
