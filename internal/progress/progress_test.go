package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestLineAppearsAfterTwoSeconds(t *testing.T) {
	for work, want := range map[time.Duration]string{
		1900 * time.Millisecond: "",
		2100 * time.Millisecond: clearLine + "matchgen: 2s building A" + clearLine,
	} {
		synctest.Test(t, func(t *testing.T) {
			var terminal, pipe strings.Builder
			for _, l := range []*Line{start(&terminal, 24), Start(&pipe)} {
				l.Set("building %s", "Alerts")
				time.Sleep(work)
				l.Stop()
				l.Stop()
			}
			assert.Equal(t, want, terminal.String())
			assert.Empty(t, pipe.String())
		})
	}
}
