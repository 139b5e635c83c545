package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSample(t *testing.T) {
	var out strings.Builder
	assert.Equal(t, 6, scan(&out, "sample", []byte(sample)))
	assert.Equal(t, `sample:2: AWSAccessKey "AKIA...", 20 bytes
sample:3: AWSSecretKey "exam...", 40 bytes
sample:4: URLPassword "not...", 14 bytes
sample:8: GitHub "ghp_...", 40 bytes
sample:9: Assigned "q7Zk...", 20 bytes
sample:11: PrivateKey "----...", 35 bytes
`, out.String())
}

func TestEachRuleFindsItsToken(t *testing.T) {
	hex := func(n int) string { return strings.Repeat("a", n) }
	tokens := []string{
		SecretsAWSAccessKey:    "ASIA" + strings.Repeat("A", 16),
		SecretsAWSSecretKey:    "AWS_SECRET_ACCESS_KEY: " + hex(40),
		SecretsAzureStorageKey: "AccountKey=" + hex(86) + "==",
		SecretsGoogleAPIKey:    "AIza" + hex(35),
		SecretsGoogleOAuth:     "GOCSPX-" + hex(28),
		SecretsDigitalOcean:    "dop_v1_" + hex(64),
		SecretsDatabricks:      "dapi" + hex(32),
		SecretsVault:           "hvs." + hex(90),
		SecretsGitHub:          "gho_" + hex(36),
		SecretsGitHubFine:      "github_pat_" + hex(82),
		SecretsGitLab:          "glpat-" + hex(20),
		SecretsNPM:             "npm_" + hex(36),
		SecretsPyPI:            "pypi-AgEIcHlwaS5vcmc" + hex(70),
		SecretsRubyGems:        "rubygems_" + hex(48),
		SecretsDockerHub:       "dckr_pat_" + hex(27),
		SecretsSlack:           "xoxb-0000000000-" + hex(24),
		SecretsSlackWebhook:    "hooks.slack.com/services/T0/B0/" + hex(24),
		SecretsStripe:          "sk_live_" + hex(24),
		SecretsSquare:          "sq0atp-" + hex(22),
		SecretsShopify:         "shpat_" + hex(32),
		SecretsSendGrid:        "SG." + hex(22) + "." + hex(43),
		SecretsGrafana:         "glsa_" + hex(32) + "_" + hex(8),
		SecretsHuggingFace:     "hf_" + hex(34),
		SecretsPostman:         "PMAK-" + hex(24) + "-" + hex(34),
		SecretsPrivateKey:      "-----BEGIN " + "PRIVATE KEY-----",
		SecretsAgeKey:          "AGE-SECRET-KEY-1" + strings.Repeat("Q", 58),
		SecretsJWT:             "eyJ" + hex(9) + ".eyJ" + hex(9) + "." + hex(43),
		SecretsURLPassword:     "redis://:" + hex(8) + "@",
		SecretsAssigned:        `apiKey := "` + hex(16) + `"`,
	}
	require.Empty(t, Secrets.Name(len(tokens)), "a rule has no token here")
	for rule, token := range tokens {
		m, _ := Secrets.FindString("see " + token + " here")
		assert.Equal(t, [3]int{rule, 4, 4 + len(token)}, [3]int{m.Pattern, m.Start, m.End}, Secrets.Name(rule))
		assert.False(t, Secrets.ContainsString(token[:len(token)/4]), Secrets.Name(rule))
	}
}

func TestKnownTokenInsideAnAssignment(t *testing.T) {
	token := "npm_" + strings.Repeat("aB3dE6gH9jK2mN5pQ8", 2)
	assert.Equal(t, []finding{{SecretsNPM, 11, 51}}, find([]byte(`token = "x-`+token+`"`)))
}

func TestFolders(t *testing.T) {
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{
		"deep/app.ini": {Data: []byte(sample)},
		"binary":       {Data: []byte("\x00" + sample)},
		".git/config":  {Data: []byte(sample)},
	}))
	var out strings.Builder
	found, err := scanPaths(&out, []string{filepath.Join(dir, "missing"), dir})
	assert.ErrorIs(t, err, fs.ErrNotExist)
	assert.Equal(t, 6, found)
	assert.Equal(t, 6, strings.Count(out.String(), filepath.Join(dir, "deep", "app.ini")))
}
