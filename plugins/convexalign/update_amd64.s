//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// AX is the update, BX the constants, CX the row. R8 to R11 walk x, y, edgesX
// and edgesY. Y8 to Y11 are the column sums, Y12 the row's sum, Y13 the largest
// power, Y14 mu and Y15 the rate. Y6 and Y7 are the row's scale and size.

#define START_ROW \
	VBROADCASTSS (SI)(CX*4), Y6; \
	VBROADCASTSS (DI)(CX*4), Y7; \
	VXORPS       Y12, Y12, Y12

// GRADIENTS leaves eight normalised cells in Y0 and Y1, and their F in Y2 and Y3.
#define GRADIENTS(at) \
	VMULPS  at(R8), Y6, Y0;                    \
	VMOVUPS at(R9), Y1;                        \
	VMULPS  (update_colScales+at)(AX), Y1, Y1; \
	VMAXPS  vectorConstants_least(BX), Y0, Y0; \
	VMAXPS  vectorConstants_least(BX), Y1, Y1; \
	VMULPS  Y14, Y1, Y2;                       \
	VMULPS  Y14, Y0, Y3;                       \
	VADDPS  vectorConstants_base(BX), Y2, Y2;  \
	VADDPS  vectorConstants_base(BX), Y3, Y3;  \
	VADDPS  at(R10), Y2, Y2;                   \
	VADDPS  at(R11), Y3, Y3

#define TALLY(at, colSums) \
	VMULPS (update_colSizes+at)(AX), Y0, Y0; \
	VMULPS Y7, Y1, Y1;                       \
	VADDPS Y0, Y12, Y12;                     \
	VADDPS Y1, colSums, colSums

#define REPLACE(at, colSums) \
	GRADIENTS(at);      \
	VMOVUPS Y2, at(R8); \
	VMOVUPS Y3, at(R9); \
	VMULPS  Y2, Y2, Y0; \
	VMULPS  Y3, Y3, Y1; \
	TALLY(at, colSums)

#define TERM(at, f) \
	VADDPS (vectorConstants_terms+at)(BX), Y5, Y5; \
	VMULPS f, Y5, Y5

// GROW multiplies cells by 2^(rate·f).
#define GROW(cells, f) \
	VMULPS Y15, f, f;                               \
	VMAXPS f, Y13, Y13;                             \
	VADDPS vectorConstants_shift(BX), f, Y4;        \
	VSUBPS vectorConstants_shift(BX), Y4, Y5;       \
	VSUBPS Y5, f, f;                                \
	VPSLLD $23, Y4, Y4;                             \
	VMULPS vectorConstants_terms(BX), f, Y5;        \
	TERM(32, f);                                    \
	TERM(64, f);                                    \
	TERM(96, f);                                    \
	TERM(128, f);                                   \
	TERM(160, f);                                   \
	VADDPS (vectorConstants_terms+192)(BX), Y5, Y5; \
	VPADDD Y4, Y5, Y5;                              \
	VMULPS Y5, cells, cells

#define MULTIPLY(at, colSums) \
	GRADIENTS(at);      \
	GROW(Y0, Y2);       \
	GROW(Y1, Y3);       \
	VMOVUPS Y0, at(R8); \
	VMOVUPS Y1, at(R9); \
	TALLY(at, colSums)

#define END_ROW \
	VEXTRACTF128 $1, Y12, X0;    \
	VADDPS       X0, X12, X0;    \
	VMOVHLPS     X0, X0, X1;     \
	VADDPS       X1, X0, X0;     \
	VMOVSHDUP    X0, X1;         \
	VADDSS       X1, X0, X0;     \
	VMOVSS       X0, (DX)(CX*4); \
	ADDQ         $128, R8;       \
	ADDQ         $128, R9;       \
	ADDQ         $128, R10;      \
	ADDQ         $128, R11;      \
	INCQ         CX;             \
	CMPQ         CX, (update_x+8)(AX)

// func updateAVX2(u *update, c *vectorConstants)
TEXT ·updateAVX2(SB), NOSPLIT, $0-16
	MOVQ         u+0(FP), AX
	MOVQ         c+8(FP), BX
	MOVQ         update_x(AX), R8
	MOVQ         update_y(AX), R9
	MOVQ         update_edgesX(AX), R10
	MOVQ         update_edgesY(AX), R11
	MOVQ         update_rowScales(AX), SI
	MOVQ         update_rowSizes(AX), DI
	MOVQ         update_rowSums(AX), DX
	VBROADCASTSS update_power(AX), Y13
	VBROADCASTSS update_mu(AX), Y14
	VBROADCASTSS update_rate(AX), Y15
	VXORPS       Y8, Y8, Y8
	VXORPS       Y9, Y9, Y9
	VXORPS       Y10, Y10, Y10
	VXORPS       Y11, Y11, Y11
	XORQ         CX, CX
	CMPL         update_rate(AX), $0
	JNE          multiply

replace:
	START_ROW
	REPLACE(0, Y8)
	REPLACE(32, Y9)
	REPLACE(64, Y10)
	REPLACE(96, Y11)
	END_ROW
	JLT replace
	JMP done

multiply:
	START_ROW
	MULTIPLY(0, Y8)
	MULTIPLY(32, Y9)
	MULTIPLY(64, Y10)
	MULTIPLY(96, Y11)
	END_ROW
	JLT multiply

done:
	VMOVUPS      Y8, (update_colSums+0)(AX)
	VMOVUPS      Y9, (update_colSums+32)(AX)
	VMOVUPS      Y10, (update_colSums+64)(AX)
	VMOVUPS      Y11, (update_colSums+96)(AX)
	VEXTRACTF128 $1, Y13, X0
	VMAXPS       X0, X13, X0
	VMOVHLPS     X0, X0, X1
	VMAXPS       X1, X0, X0
	VMOVSHDUP    X0, X1
	VMAXSS       X1, X0, X0
	VMOVSS       X0, update_power(AX)
	VZEROUPPER
	RET
