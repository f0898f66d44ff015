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

// func findLinksAVX2(masks []uint64, edges []edge, image []lanes, width int, owners []uint16, starts []uint32)
TEXT ·findLinksAVX2(SB), 0, $256-128
	MOVQ masks_base+0(FP), DI
	MOVQ edges_base+24(FP), SI
	MOVQ edges_len+32(FP), CX
	MOVQ image_base+48(FP), R8
	MOVQ width+72(FP), R9
	MOVQ owners_base+80(FP), R10
	MOVQ starts_base+104(FP), R13
	XORQ R11, R11                 // the lanes of u whose row starts are on the stack
	JMP  more

edge:
	MOVWQZX (SI), DX
	MOVWQZX 2(SI), R12
	SHLQ    $7, DX
	SHLQ    $7, R12
	ADDQ    R8, DX
	ADDQ    R8, R12
	CMPQ    DX, R11
	JE      probe
	MOVQ    DX, R11
	XORQ    AX, AX

start:
	VPMOVZXWD  (R11)(AX*2), Y0
	VPCMPEQD   Y3, Y3, Y3
	VPXOR      Y4, Y4, Y4
	VPGATHERDD Y3, (R13)(Y0*4), Y4
	VMOVDQU    Y4, (SP)(AX*4)
	ADDQ       $8, AX
	CMPQ       AX, R9
	JL         start

probe:
	MOVQ $0, (DI)
	MOVQ DI, BX
	XORQ AX, AX

group:
	VPMOVZXWD  (R12)(AX*2), Y1
	VPADDD     (SP)(AX*4), Y1, Y1
	VPCMPEQD   Y3, Y3, Y3
	VPXOR      Y4, Y4, Y4
	VPGATHERDD Y3, (R10)(Y1*2), Y4
	VPMOVZXWD  (R11)(AX*2), Y0
	VPCMPEQW   Y0, Y4, Y4
	VPSLLD     $16, Y4, Y4         // the comparison of the low halves becomes the sign
	VMOVMSKPS  Y4, DX
	MOVB       DX, (BX)
	INCQ       BX
	ADDQ       $8, AX
	CMPQ       AX, R9
	JL         group

	ADDQ $4, SI
	ADDQ $8, DI

more:
	DECQ CX
	JGE  edge
	VZEROUPPER
	RET

// func sumSimilarityAVX2(sums *totals, image []lanes, width int, values []uint16, columns int)
TEXT ·sumSimilarityAVX2(SB), NOSPLIT, $0-72
	MOVQ     sums+0(FP), DI
	MOVQ     image_base+8(FP), SI
	MOVQ     image_len+16(FP), CX
	MOVQ     width+32(FP), R9
	MOVQ     values_base+40(FP), R10
	MOVQ     columns+64(FP), R11
	VPCMPEQD Y13, Y13, Y13
	VPSRLD   $16, Y13, Y13    // the low half of every lane
	JMP      more

node:
	XORQ AX, AX

group:
	VPMOVZXWD  (SI)(AX*2), Y0
	VPCMPEQD   Y3, Y3, Y3
	VPXOR      Y4, Y4, Y4
	VPGATHERDD Y3, (R10)(Y0*2), Y4
	VPAND      Y13, Y4, Y4
	VPADDD     (DI)(AX*4), Y4, Y4
	VMOVDQU    Y4, (DI)(AX*4)
	ADDQ       $8, AX
	CMPQ       AX, R9
	JL         group

	ADDQ $128, SI
	LEAQ (R10)(R11*2), R10

more:
	DECQ CX
	JGE  node
	VZEROUPPER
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
