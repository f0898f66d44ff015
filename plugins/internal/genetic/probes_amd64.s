//go:build !purego

#include "textflag.h"

// The probes go through a run of edges once for each group of eight lanes, with
// the lanes' rows in R8 to R15. They read the edge after the run too, to fetch
// images a step ahead.
//
//	SI  the edge            BX  the group's lanes of node 0
//	CX  its far end's lanes DI  the group's byte of the edge's mask, less 2·SI
//	BP  the next edge's
#define EACH_LANE(do) \
	do(0, R8); do(1, R9); do(2, R10); do(3, R11); do(4, R12); do(5, R13); do(6, R14); do(7, R15)

// EACH_PAIR halves the loads of images, which bound the speed.
#define EACH_PAIR(do) \
	do(0, R8, R9); do(2, R10, R11); do(4, R12, R13); do(6, R14, R15)

#define IMAGES(node, into) \
	MOVWLZX node, into; \
	SHLQ    $7, into;   \
	ADDQ    BX, into

#define BEGIN_RUN \
	MOVQ masks+0(FP), DI;    \
	MOVQ run_base+8(FP), SI; \
	MOVQ run_len+16(FP), AX; \
	MOVQ image+32(FP), BX;   \
	LEAQ (SI)(AX*4), AX;     \
	MOVQ AX, end-8(SP);      \
	SUBQ SI, DI;             \
	SUBQ SI, DI

#define BEGIN_GROUP \
	MOVQ run_base+8(FP), SI; \
	IMAGES((SI), CX);        \
	IMAGES(2(SI), BP)

#define BEGIN_EDGE \
	MOVQ BP, CX;       \
	IMAGES(6(SI), BP); \
	VPXOR X0, X0, X0

// END stores the eight comparisons in X0, and closes the loops.
#define END \
	VPACKSSWB X0, X0, X0;       \
	VPMOVMSKB X0, DX;           \
	MOVB      DX, (DI)(SI*2);   \
	ADDQ      $4, SI;           \
	CMPQ      SI, end-8(SP);    \
	JB        edge;             \
	INCQ      DI;               \
	ADDQ      $16, BX;          \
	SUBQ      $8, width+40(FP); \
	JG        group

#define OWNERS_ROW(lane, row) \
	MOVWLZX (2*lane)(CX), row; \
	MOVL    (DX)(row*4), row;  \
	LEAQ    (AX)(row*2), row

#define OWNERS(lane, row, nextRow) \
	MOVL    (2*lane)(CX), AX;           \
	MOVWLZX AX, DX;                     \
	SHRL    $16, AX;                    \
	VPINSRW $lane, (row)(DX*2), X0, X0; \
	VPINSRW $(lane+1), (nextRow)(AX*2), X0, X0

// func probeOwnersAVX2(masks *uint64, run []edge, image *lanes, width int, owners *uint16, starts *uint32)
TEXT ·probeOwnersAVX2(SB), NOSPLIT, $8-64
	BEGIN_RUN

group:
	BEGIN_GROUP
	VMOVDQU (CX), X1
	MOVQ    owners+48(FP), AX
	MOVQ    starts+56(FP), DX
	EACH_LANE(OWNERS_ROW)

edge:
	BEGIN_EDGE
	PREFETCHT0 32(BP)
	EACH_PAIR(OWNERS)
	VPCMPEQW   X1, X0, X0
	END
	RET

#define BITS_ROW(lane, row) \
	MOVWLZX (2*lane)(CX), row; \
	IMULQ   DX, row;           \
	ADDQ    AX, row

#define BITS(lane, row, nextRow) \
	MOVL    (2*lane)(CX), AX;               \
	MOVWLZX AX, DX;                         \
	SHRL    $3, DX;                         \
	SHRL    $19, AX;                        \
	VPINSRB $(2*lane), (row)(DX*1), X0, X0; \
	VPINSRB $(2*lane+2), (nextRow)(AX*1), X0, X0

// func probeBitsAVX2(masks *uint64, run []edge, image *lanes, width int, matrix *byte, rowBytes int)
TEXT ·probeBitsAVX2(SB), NOSPLIT, $8-64
	BEGIN_RUN
	MOVQ     $0x8040201008040201, AX
	VMOVQ    AX, X2                  // the bit of each remainder
	VPXOR    X4, X4, X4
	VPCMPEQW X3, X3, X3
	VPSRLW   $13, X3, X3             // 7

group:
	BEGIN_GROUP
	MOVQ matrix+48(FP), AX
	MOVQ rowBytes+56(FP), DX
	EACH_LANE(BITS_ROW)

edge:
	BEGIN_EDGE
	EACH_PAIR(BITS)
	VPAND    (CX), X3, X1
	VPSHUFB  X1, X2, X1
	VPAND    X1, X0, X0
	VPCMPGTW X4, X0, X0
	END
	RET
