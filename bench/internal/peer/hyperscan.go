//go:build hyperscan

package peer

/*
#cgo LDFLAGS: -lhs
#include <stdlib.h>
#include <hs/hs.h>

typedef struct { long long count; unsigned long long apart, next; } tally;

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *context) {
	tally *t = context;
	if (to >= t->next) {
		t->count++;
		t->next = to + t->apart;
	}
	return 0;
}

// count_ends counts the matches that end at least apart bytes after the last one counted.
static long long count_ends(hs_database_t *db, hs_scratch_t *scratch, const char *text, unsigned n, unsigned apart) {
	tally t = {0, apart, 0};
	return hs_scan(db, text, n, 0, scratch, on_match, &t) == HS_SUCCESS ? t.count : -1;
}
*/
import "C"

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"
	"unsafe"

	"github.com/matchgen/matchgen/bench/internal/cache"
	"github.com/matchgen/matchgen/bench/internal/measure"
	"github.com/matchgen/matchgen/bench/internal/workload"
)

// Hyperscan returns the peer for a workload. For a regexp it finds starts, as the others do, but
// reports every end, so there its count goes unchecked. It folds an ASCII pattern as ASCII only.
func Hyperscan(w *workload.Workload, results cache.Dir) []measure.Contender {
	prepare := func(measure.Generated) (measure.Pass, error) {
		var host C.hs_platform_info_t
		C.hs_populate_platform(&host)
		image, err := results.Get(cache.Key(C.GoString(C.hs_version()), fmt.Sprint(host), w.Spec()), func() ([]byte, error) { return compile(w) })
		if err != nil {
			return nil, err
		}
		var db *C.hs_database_t
		var scratch *C.hs_scratch_t
		if C.hs_deserialize_database((*C.char)(unsafe.Pointer(&image[0])), C.size_t(len(image)), &db) != C.HS_SUCCESS ||
			C.hs_alloc_scratch(db, &scratch) != C.HS_SUCCESS {
			return nil, errors.New("cannot load the compiled database")
		}
		apart := 0
		if w.Kind == workload.Literal {
			apart = len(w.Patterns[0])
		}
		return func() int {
			return int(C.count_ends(db, scratch, (*C.char)(unsafe.Pointer(&w.Text[0])), C.uint(len(w.Text)), C.uint(apart)))
		}, nil
	}
	return []measure.Contender{{Name: "Hyperscan", Prepare: prepare, Unchecked: w.Kind == workload.Regex}}
}

func compile(w *workload.Workload) ([]byte, error) {
	ext := (*C.hs_expr_ext_t)(C.calloc(1, C.sizeof_hs_expr_ext_t))
	defer C.free(unsafe.Pointer(ext))
	switch w.Kind {
	case workload.Hamming:
		ext.flags, ext.hamming_distance = C.HS_EXT_FLAG_HAMMING_DISTANCE, C.uint(w.K)
	case workload.Levenshtein:
		ext.flags, ext.edit_distance = C.HS_EXT_FLAG_EDIT_DISTANCE, C.uint(w.K)
	}
	var (
		sources    []*C.char
		flags, ids []C.uint
		exts       []*C.hs_expr_ext_t
	)
	for i, p := range w.Patterns {
		if w.Kind != workload.Regex {
			p = regexp.QuoteMeta(p)
		}
		source := C.CString(p)
		defer C.free(unsafe.Pointer(source))
		sources, flags, ids, exts = append(sources, source), append(flags, flagsFor(w, p)), append(ids, C.uint(i)), append(exts, ext)
	}
	var db *C.hs_database_t
	var failure *C.hs_compile_error_t
	if C.hs_compile_ext_multi(&sources[0], &flags[0], &ids[0], &exts[0], C.uint(len(sources)), C.HS_MODE_BLOCK, nil, &db, &failure) != C.HS_SUCCESS {
		defer C.hs_free_compile_error(failure)
		return nil, errors.New(C.GoString(failure.message))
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

// flagsFor asks for UTF-8 only where the answer needs it, because Hyperscan is faster without.
func flagsFor(w *workload.Workload, source string) (flags C.uint) {
	wide := utf8.RuneCountInString(source) < len(source)
	if w.Fold {
		flags |= C.HS_FLAG_CASELESS
	}
	if w.Kind == workload.Regex {
		flags |= C.HS_FLAG_SOM_LEFTMOST
	}
	if w.Fold && wide || w.Kind == workload.Regex && (wide || strings.Contains(source, `\p`)) {
		flags |= C.HS_FLAG_UTF8 | C.HS_FLAG_UCP
	}
	return flags
}
