package main

import (
	"io/fs"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSample(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run(nil, nil, &out))
	assert.Equal(t, `sample.txt:1: "Missisippi" should be "Mississippi" (distance 1)
sample.txt:1: "restaraunt" should be "restaurant" (distance 2)
sample.txt:2: "acommodate" should be "accommodate" (distance 1)
sample.txt:2: "definately" should be "definitely" (distance 1)
sample.txt:3: "SMORGÅSBORD" should be "smörgåsbord" (distance 1)
sample.txt:3: "neccessary" should be "necessary" (distance 1)
sample.txt:3: "embarrassed"
sample.txt:4: "necessray" should be "necessary" (distance 1)
`, out.String())
}

func TestAMissingFileDoesNotHideStandardInput(t *testing.T) {
	var out strings.Builder
	assert.ErrorIs(t, run([]string{"missing.txt", "-"}, strings.NewReader("A word:\n\nestaurant."), &out),
		fs.ErrNotExist)
	assert.Equal(t, "-:3: \"estaurant\" should be \"restaurant\" (distance 1)\n", out.String())
}
