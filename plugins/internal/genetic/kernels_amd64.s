//go:build !purego

#include "textflag.h"

// LOAD reads 16 nodes' images from one of the eight maps whose headers are at R8.
#define LOAD(header, into) \
	MOVQ    header(R8), DX; \
	VMOVDQU (DX)(AX*2), into

// STORE writes eight lanes of two nodes that are eight apart.
#define STORE(offset, y, x) \
	VMOVDQU      x, offset(R9); \
	VEXTRACTI128 $1, y, (offset+1024)(R9)

// func transposeAVX2(image []lanes, maps [][]uint16)
// It works in tiles of 16 nodes by 8 lanes.
TEXT ·transposeAVX2(SB), NOSPLIT, $0-48
	MOVQ image_base+0(FP), DI
	XORQ AX, AX

nodes:
	MOVQ maps_base+24(FP), R8
	MOVQ maps_len+32(FP), CX
	MOVQ DI, R9

group:
	LOAD(0, Y0)
	LOAD(24, Y1)
	LOAD(48, Y2)
	LOAD(72, Y3)
	LOAD(96, Y4)
	LOAD(120, Y5)
	LOAD(144, Y6)
	LOAD(168, Y7)
	VPUNPCKLWD  Y1, Y0, Y8
	VPUNPCKHWD  Y1, Y0, Y9
	VPUNPCKLWD  Y3, Y2, Y10
	VPUNPCKHWD  Y3, Y2, Y11
	VPUNPCKLWD  Y5, Y4, Y12
	VPUNPCKHWD  Y5, Y4, Y13
	VPUNPCKLWD  Y7, Y6, Y14
	VPUNPCKHWD  Y7, Y6, Y15
	VPUNPCKLDQ  Y10, Y8, Y0
	VPUNPCKHDQ  Y10, Y8, Y1
	VPUNPCKLDQ  Y11, Y9, Y2
	VPUNPCKHDQ  Y11, Y9, Y3
	VPUNPCKLDQ  Y14, Y12, Y4
	VPUNPCKHDQ  Y14, Y12, Y5
	VPUNPCKLDQ  Y15, Y13, Y6
	VPUNPCKHDQ  Y15, Y13, Y7
	VPUNPCKLQDQ Y4, Y0, Y8
	VPUNPCKHQDQ Y4, Y0, Y9
	VPUNPCKLQDQ Y5, Y1, Y10
	VPUNPCKHQDQ Y5, Y1, Y11
	VPUNPCKLQDQ Y6, Y2, Y12
	VPUNPCKHQDQ Y6, Y2, Y13
	VPUNPCKLQDQ Y7, Y3, Y14
	VPUNPCKHQDQ Y7, Y3, Y15
	STORE(0, Y8, X8)
	STORE(128, Y9, X9)
	STORE(256, Y10, X10)
	STORE(384, Y11, X11)
	STORE(512, Y12, X12)
	STORE(640, Y13, X13)
	STORE(768, Y14, X14)
	STORE(896, Y15, X15)
	ADDQ $192, R8
	ADDQ $16, R9
	SUBQ $8, CX
	JG   group

	ADDQ $2048, DI
	ADDQ $16, AX
	CMPQ AX, image_len+8(FP)
	JL   nodes
	VZEROUPPER
	RET

// LIST appends the places of the zeros of a byte of comparisons. It writes eight
// places whatever their number, and never passes the place that it has read to.
#define LIST(byte) \
	POPCNTL byte, R10;          \
	SHLL    $4, byte;           \
	VPADDW  (R8)(byte*1), X2, X1; \
	VMOVDQU X1, (DI)(R9*2);     \
	VPADDW  X3, X2, X2;         \
	ADDQ    $8, R9;             \
	SUBQ    R10, R9

// func differencesAVX2(places, a, b []uint16, clearBits *[256][8]uint16) int
TEXT ·differencesAVX2(SB), NOSPLIT, $0-88
	MOVQ         places_base+0(FP), DI
	MOVQ         a_base+24(FP), SI
	MOVQ         b_base+48(FP), BX
	MOVQ         b_len+56(FP), CX
	MOVQ         clearBits+72(FP), R8
	MOVL         $8, AX
	VMOVD        AX, X3
	VPBROADCASTW X3, X3
	VPXOR        X2, X2, X2            // the first place of the byte
	XORQ         AX, AX
	XORQ         R9, R9

block:
	VMOVDQU   (SI)(AX*2), Y0
	VPCMPEQW  (BX)(AX*2), Y0, Y0
	VPACKSSWB Y0, Y0, Y0
	VPMOVMSKB Y0, DX
	MOVBLZX   DX, R11
	SHRL      $24, DX
	LIST(R11)
	LIST(DX)
	ADDQ      $16, AX
	CMPQ      AX, CX
	JL        block
	MOVQ      R9, ret+80(FP)
	VZEROUPPER
	RET

// SET enters two values.
#define SET(offset) \
	MOVL    offset(SI), AX; \
	MOVL    offset(BX), DX; \
	MOVWLZX AX, R8;         \
	MOVW    DX, (DI)(R8*2); \
	SHRL    $16, AX;        \
	SHRL    $16, DX;        \
	MOVW    DX, (DI)(AX*2)

// func setCountingAVX2(t *table, from, to []uint16) int
// Parents are seldom in cache, so it fetches ahead of the work.
TEXT ·setCountingAVX2(SB), NOSPLIT, $0-64
	MOVQ t+0(FP), DI
	MOVQ from_base+8(FP), SI
	MOVQ from_len+16(FP), CX
	MOVQ to_base+32(FP), BX
	LEAQ (CX)(CX*1), R9      // the bytes that differ

block:
	PREFETCHT1 1024(SI)
	PREFETCHT1 1024(BX)
	VMOVDQU    (SI), Y0
	VPCMPEQW   (BX), Y0, Y0
	VPMOVMSKB  Y0, AX
	POPCNTL    AX, AX
	SUBQ       AX, R9
	SET(0); SET(4); SET(8); SET(12); SET(16); SET(20); SET(24); SET(28)
	ADDQ       $32, SI
	ADDQ       $32, BX
	SUBQ       $16, CX
	JG         block
	SHRQ       $1, R9
	MOVQ       R9, ret+56(FP)
	VZEROUPPER
	RET

// func digestAVX2(values []uint16, weights *[2][16]uint16) int32
TEXT ·digestAVX2(SB), NOSPLIT, $0-36
	MOVQ     values_base+0(FP), SI
	MOVQ     values_len+8(FP), CX
	MOVQ     weights+24(FP), AX
	VMOVDQU  (AX), Y1
	VMOVDQU  32(AX), Y2
	VPCMPEQW Y3, Y3, Y3            // -1
	VPXOR    Y4, Y4, Y4

block:
	VPMULLW  (SI), Y1, Y0
	VPMADDWD Y3, Y0, Y0
	VPSUBD   Y0, Y4, Y4
	VPADDW   Y2, Y1, Y1
	ADDQ     $32, SI
	SUBQ     $16, CX
	JG       block

	VEXTRACTI128 $1, Y4, X0
	VPADDD       X0, X4, X4
	VPHADDD      X4, X4, X4
	VPHADDD      X4, X4, X4
	VMOVD        X4, AX
	MOVL         AX, ret+32(FP)
	VZEROUPPER
	RET

// func prefetch(values []uint16)
TEXT ·prefetch(SB), NOSPLIT, $0-24
	MOVQ values_base+0(FP), SI
	MOVQ values_len+8(FP), CX

line:
	PREFETCHT1 (SI)
	ADDQ       $64, SI
	SUBQ       $32, CX
	JG         line
	RET

// func mismatchAVX2(a, b []uint16) int
TEXT ·mismatchAVX2(SB), NOSPLIT, $0-56
	MOVQ a_base+0(FP), SI
	MOVQ b_base+24(FP), DI
	MOVQ a_len+8(FP), CX
	SUBQ $16, CX            // the last block, which may overlap the one before
	XORQ AX, AX

block:
	VMOVDQU   (SI)(AX*2), Y0
	VPCMPEQW  (DI)(AX*2), Y0, Y0
	VPMOVMSKB Y0, DX
	XORL      $-1, DX
	JNZ       found
	ADDQ      $16, AX
	CMPQ      AX, CX
	JLE       block
	CMPQ      AX, a_len+8(FP)
	JE        done
	MOVQ      CX, AX
	JMP       block

found:
	BSFL DX, DX
	SHRL $1, DX
	ADDQ DX, AX

done:
	MOVQ AX, ret+48(FP)
	VZEROUPPER
	RET
