//go:build !purego

#include "textflag.h"

// A masked VPERMI2B replaces some indices with what they select from 128 bytes,
// and keeps the others. A series of them, with disjoint masks, is a larger look-up.

// The stack holds two bytes for each node: its image's byte in a row, from
// 0(DX), and that byte's bit, from 1024(DX).
#define KEEP(offset, place0, place1, bit0) \
	VMOVDQU64 (offset)(DX), place0;    \
	VMOVDQU64 (offset+64)(DX), place1; \
	VMOVDQU64 (offset+1024)(DX), bit0

#define LOOK_UP(offset, place0, place1, bit0) \
	KMOVQ    (64+offset/16)(SI), K1;  \
	VPERMI2B place1, place0, K1, Z30; \
	VPERMI2B (offset+1088)(DX), bit0, K1, Z31

#define EACH_BLOCK(do) \
	do(0, Z0, Z1, Z2); do(128, Z3, Z4, Z5); do(256, Z6, Z7, Z8); do(384, Z9, Z10, Z11); \
	do(512, Z12, Z13, Z14); do(640, Z15, Z16, Z17); do(768, Z18, Z19, Z20); do(896, Z21, Z22, Z23)

// func probeRowsAVX512(linked *uint64, chunks []chunk, runs *run, image *[rowNodes]uint16, matrix *byte)
TEXT ·probeRowsAVX512(SB), 0, $2112-56
	MOVQ         linked+0(FP), DI
	MOVQ         chunks_base+8(FP), SI
	MOVQ         chunks_len+16(FP), CX
	MOVQ         runs+32(FP), BX
	MOVQ         image+40(FP), R8
	MOVQ         matrix+48(FP), R9
	LEAQ         63(SP), DX
	ANDQ         $-64, DX
	MOVQ         $0x8040201008040201, AX
	VPBROADCASTQ AX, Z3                  // the bit of each remainder
	XORQ         AX, AX

split:
	VMOVDQU64 (R8)(AX*2), Z0
	VPSRLW    $3, Z0, Z1
	VPMOVWB   Z1, Y1
	VMOVDQU   Y1, (DX)(AX*1)
	VPERMB    Z3, Z0, Z0
	VPMOVWB   Z0, Y0
	VMOVDQU   Y0, 1024(DX)(AX*1)
	ADDQ      $32, AX
	CMPQ      AX, $1024
	JL        split
	EACH_BLOCK(KEEP)

chunk:
	VMOVDQU64 (SI), Z30
	VMOVDQA64 Z30, Z31
	EACH_BLOCK(LOOK_UP)

run:
	KMOVQ     (BX), K1
	MOVL      8(BX), AX
	MOVWLZX   (R8)(AX*2), AX
	SHLL      $7, AX
	VMOVDQU64 (R9)(AX*1), Z29
	VPERMI2B  64(R9)(AX*1), Z29, K1, Z30
	ADDQ      $16, BX
	CMPB      -4(BX), $0
	JE        run

	VPTESTMB Z30, Z31, K1
	KMOVQ    K1, (DI)
	ADDQ     $512, DI
	ADDQ     $128, SI
	DECQ     CX
	JG       chunk
	VZEROUPPER
	RET

// BIT stores the highest bit of each lane's byte, and moves the next one up.
#define BIT(bit) \
	VPMOVB2M Z9, K5;         \
	KMOVQ    K5, (8*bit)(DI); \
	VPADDB   Z9, Z9, Z9

// func transposeBitsAVX512(squares []uint64, firstBytes *[64]uint8)
TEXT ·transposeBitsAVX512(SB), NOSPLIT, $0-32
	MOVQ       squares_base+0(FP), DI
	MOVQ       squares_len+8(FP), CX
	MOVQ       firstBytes+24(FP), SI
	MOVL       $0xffff, AX
	KMOVQ      AX, K1
	KSHIFTLQ   $16, K1, K2
	KSHIFTLQ   $32, K1, K3
	KSHIFTLQ   $48, K1, K4
	VPTERNLOGD $0xff, Z10, Z10, Z10   // -1

square:
	VMOVDQU64 (DI), Z0
	VMOVDQU64 64(DI), Z1
	VMOVDQU64 128(DI), Z2
	VMOVDQU64 192(DI), Z3
	VMOVDQU64 256(DI), Z4
	VMOVDQU64 320(DI), Z5
	VMOVDQU64 384(DI), Z6
	VMOVDQU64 448(DI), Z7
	VMOVDQU64 (SI), Z8

bytes:
	VMOVDQA64 Z8, Z9
	VPERMI2B  Z1, Z0, K1, Z9
	VPERMI2B  Z3, Z2, K2, Z9
	VPERMI2B  Z5, Z4, K3, Z9
	VPERMI2B  Z7, Z6, K4, Z9
	BIT(7); BIT(6); BIT(5); BIT(4); BIT(3); BIT(2); BIT(1); BIT(0)
	VPSUBB    Z10, Z8, Z8
	ADDQ      $64, DI
	SUBQ      $8, CX
	TESTQ     $63, CX
	JNZ       bytes

	TESTQ CX, CX
	JG    square
	VZEROUPPER
	RET
