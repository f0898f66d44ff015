//go:build !purego

#include "textflag.h"

// func mulRowsAVX2(dst, src Strip, entries []entry, ends []int, start int)
TEXT ·mulRowsAVX2(SB), NOSPLIT, $0-104
	MOVQ  dst_base+0(FP), DI
	MOVQ  src_base+24(FP), SI
	MOVQ  entries_base+48(FP), R8
	MOVQ  ends_base+72(FP), R9
	MOVQ  ends_len+80(FP), CX
	MOVQ  start+96(FP), AX
	TESTQ CX, CX
	JZ    done

row:
	MOVQ   (R9), DX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	CMPQ   AX, DX
	JGE    store
	PCALIGN $32

entry:
	MOVL         (R8)(AX*8), BX
	VBROADCASTSS 4(R8)(AX*8), Y4
	SHLQ         $7, BX
	ADDQ         SI, BX
	VMULPS       (BX), Y4, Y5
	VMULPS       32(BX), Y4, Y6
	VMULPS       64(BX), Y4, Y7
	VMULPS       96(BX), Y4, Y8
	VADDPS       Y5, Y0, Y0
	VADDPS       Y6, Y1, Y1
	VADDPS       Y7, Y2, Y2
	VADDPS       Y8, Y3, Y3
	INCQ         AX
	CMPQ         AX, DX
	JLT          entry

store:
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, 64(DI)
	VMOVUPS Y3, 96(DI)
	ADDQ    $128, DI
	ADDQ    $8, R9
	DECQ    CX
	JNZ     row

done:
	VZEROUPPER
	RET

// FOUR turns four columns of eight rows at from(SI) into four rows at to(BX).
#define FOUR(from, to) \
	VMOVUPS     (from+0)(SI), X0;           \
	VMOVUPS     (from+128)(SI), X1;         \
	VMOVUPS     (from+256)(SI), X2;         \
	VMOVUPS     (from+384)(SI), X3;         \
	VINSERTF128 $1, (from+512)(SI), Y0, Y0; \
	VINSERTF128 $1, (from+640)(SI), Y1, Y1; \
	VINSERTF128 $1, (from+768)(SI), Y2, Y2; \
	VINSERTF128 $1, (from+896)(SI), Y3, Y3; \
	VUNPCKLPS   Y1, Y0, Y4;                 \
	VUNPCKHPS   Y1, Y0, Y5;                 \
	VUNPCKLPS   Y3, Y2, Y6;                 \
	VUNPCKHPS   Y3, Y2, Y7;                 \
	VUNPCKLPD   Y6, Y4, Y0;                 \
	VUNPCKHPD   Y6, Y4, Y1;                 \
	VUNPCKLPD   Y7, Y5, Y2;                 \
	VUNPCKHPD   Y7, Y5, Y3;                 \
	VMOVUPS     Y0, (to+0)(BX);             \
	VMOVUPS     Y1, (to+128)(BX);           \
	VMOVUPS     Y2, (to+256)(BX);           \
	VMOVUPS     Y3, (to+384)(BX)

// func transposeAVX2(dst, src *tile)
TEXT ·transposeAVX2(SB), NOSPLIT, $0-16
	MOVQ dst+0(FP), BX
	MOVQ src+8(FP), SI
	MOVQ $4, CX

eightRows:
	FOUR(0, 0)
	FOUR(16, 512)
	FOUR(32, 1024)
	FOUR(48, 1536)
	FOUR(64, 2048)
	FOUR(80, 2560)
	FOUR(96, 3072)
	FOUR(112, 3584)
	ADDQ $1024, SI
	ADDQ $32, BX
	DECQ CX
	JNZ  eightRows
	VZEROUPPER
	RET
