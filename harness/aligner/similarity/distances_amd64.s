//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// ADD_EIGHT adds one orbit's distance for eight signatures to sum. Y4 and Y5
// hold the query's log and scale, and Y6 the mask that clears a sign.
#define ADD_EIGHT(logs, scales, sum) \
	VSUBPS logs(DI), Y4, Y7;   \
	VANDPS Y6, Y7, Y7;         \
	VMINPS scales(DI), Y5, Y8; \
	VMULPS Y8, Y7, Y7;         \
	VADDPS Y7, sum, sum

// func avx2Distances(query *signature, b *block, sums *[blockWidth]float32)
TEXT ·avx2Distances(SB), NOSPLIT, $0-24
	MOVQ     query+0(FP), SI
	MOVQ     b+8(FP), DI
	MOVQ     sums+16(FP), DX
	MOVQ     $const_orbitCount, CX
	VPCMPEQD Y6, Y6, Y6
	VPSRLD   $1, Y6, Y6
	VXORPS   Y0, Y0, Y0
	VXORPS   Y1, Y1, Y1
	VXORPS   Y2, Y2, Y2
	VXORPS   Y3, Y3, Y3

orbit:
	VBROADCASTSS term_log(SI), Y4
	VBROADCASTSS term_scale(SI), Y5
	ADD_EIGHT(0, 128, Y0)
	ADD_EIGHT(32, 160, Y1)
	ADD_EIGHT(64, 192, Y2)
	ADD_EIGHT(96, 224, Y3)
	ADDQ $term__size, SI
	ADDQ $256, DI
	DECQ CX
	JNZ  orbit

	VMOVUPS Y0, 0(DX)
	VMOVUPS Y1, 32(DX)
	VMOVUPS Y2, 64(DX)
	VMOVUPS Y3, 96(DX)
	VZEROUPPER
	RET
