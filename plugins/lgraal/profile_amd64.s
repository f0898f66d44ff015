//go:build !purego

#include "textflag.h"

// ADD_RATIOS adds min/max of four entries to the lanes of Y0.
#define ADD_RATIOS(offset) \
	VMOVUPD offset(SI), Y1;     \
	VMINPD  offset(DI), Y1, Y2; \
	VMAXPD  offset(DI), Y1, Y1; \
	VDIVPD  Y1, Y2, Y2;         \
	VADDPD  Y2, Y0, Y0

// func sumRatiosAVX(x, y *profile) float64
TEXT ·sumRatiosAVX(SB), NOSPLIT, $0-24
	MOVQ   x+0(FP), SI
	MOVQ   y+8(FP), DI
	VXORPD Y0, Y0, Y0
	ADD_RATIOS(0)
	ADD_RATIOS(32)
	ADD_RATIOS(64)
	ADD_RATIOS(96)
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0
	VZEROUPPER
	MOVSD        X0, ret+16(FP)
	RET
