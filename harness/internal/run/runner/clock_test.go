package runner

import (
	"testing"
	"time"
)

func TestClockSeededRunsNeverShareASecond(t *testing.T) {
	var gate secondGate
	release := gate.claimSecond()
	lastSeen := time.Now().Unix()
	release()
	gate.claimSecond()
	if now := time.Now().Unix(); now <= lastSeen {
		t.Errorf("the second run starts in second %d, which the first saw", now)
	}
}
