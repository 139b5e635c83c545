// Package cache keeps slow results on disk between runs of the benchmark.
package cache

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
)

// A Dir is a folder of results. The empty Dir keeps nothing.
type Dir string

// Key digests everything that a result depends on.
func Key(inputs ...string) string {
	h := sha256.New()
	for _, s := range inputs {
		fmt.Fprintf(h, "%d:%s", len(s), s)
	}
	return fmt.Sprintf("%x", h.Sum(nil)[:12])
}

// Get returns the result stored under key, and computes and stores it if there is none.
func (d Dir) Get(key string, compute func() ([]byte, error)) ([]byte, error) {
	if d == "" {
		return compute()
	}
	path := filepath.Join(string(d), key)
	if data, err := os.ReadFile(path); err == nil {
		return data, nil
	}
	data, err := compute()
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(string(d), 0o777); err != nil {
		return nil, err
	}
	// An interrupted run must not leave half a result under the key.
	partial := fmt.Sprint(path, ".", os.Getpid())
	if err := os.WriteFile(partial, data, 0o666); err != nil {
		return nil, err
	}
	return data, os.Rename(partial, path)
}

// Value is [Dir.Get] for a result that package json can store.
func Value[T any](d Dir, key string, compute func() T) (value T, err error) {
	data, err := d.Get(key, func() ([]byte, error) { return json.Marshal(compute()) })
	if err != nil {
		return value, err
	}
	err = json.Unmarshal(data, &value)
	return value, err
}
