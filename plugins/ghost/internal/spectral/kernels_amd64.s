//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SUM adds the eight lanes of y, whose lower half is x, into the lowest.
#define SUM(y, x, spare) \
	VEXTRACTF128 $1, y, spare \
	VADDPS       spare, x, x  \
	VMOVHLPS     x, x, spare  \
	VADDPS       spare, x, x  \
	VMOVSHDUP    x, spare     \
	VADDSS       spare, x, x

TEXT ·addScaledAVX2(SB), NOSPLIT, $0-52
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS factor+48(FP), Y0

vector:
	VMOVUPS     -32(DI)(CX*4), Y1
	VFMADD231PS -32(SI)(CX*4), Y0, Y1
	VMOVUPS     Y1, -32(DI)(CX*4)
	SUBQ        $8, CX
	JGT         vector
	VZEROUPPER
	RET

TEXT ·dotAVX2(SB), NOSPLIT, $0-52
	MOVQ   x_base+0(FP), DI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), SI
	VXORPS Y0, Y0, Y0

vector:
	VMOVUPS     -32(DI)(CX*4), Y1
	VFMADD231PS -32(SI)(CX*4), Y1, Y0
	SUBQ        $8, CX
	JGT         vector
	SUM(Y0, X0, X1)
	VZEROUPPER
	MOVSS       X0, ret+48(FP)
	RET

// UPDATE updates the vectors at byte AX of the rows at DI and SI, leaves them
// in Y8 and Y9, and adds their products with u to Y6 and Y7.
#define UPDATE \
	VMOVUPS      (DI)(AX*1), Y8   \
	VMOVUPS      (SI)(AX*1), Y9   \
	VMOVUPS      (R9)(AX*1), Y10  \
	VMOVUPS      (R8)(AX*1), Y11  \
	VMOVUPS      (R10)(AX*1), Y12 \
	VFNMADD231PS Y10, Y0, Y8      \
	VFNMADD231PS Y10, Y1, Y9      \
	VFNMADD231PS Y11, Y2, Y8      \
	VFNMADD231PS Y11, Y3, Y9      \
	VMOVUPS      Y8, (DI)(AX*1)   \
	VMOVUPS      Y9, (SI)(AX*1)   \
	VFMADD231PS  Y12, Y8, Y6      \
	VFMADD231PS  Y12, Y9, Y7

TEXT ·updateAndMultiplyAVX2(SB), NOSPLIT, $0-128
	MOVQ matrix_base+0(FP), DI
	MOVQ v_base+24(FP), R8
	MOVQ w_base+48(FP), R9
	MOVQ u_base+72(FP), R10
	MOVQ p_base+96(FP), R11
	MOVQ rows+120(FP), CX
	XORQ BX, BX                // the pair's first row

pair:
	MOVQ         BX, DX
	ANDQ         $-8, DX
	SHLQ         $2, DX            // bytes before the diagonal block
	LEAQ         32(DI)(DX*1), SI
	VBROADCASTSS (R8)(BX*4), Y0
	VBROADCASTSS 4(R8)(BX*4), Y1
	VBROADCASTSS (R9)(BX*4), Y2
	VBROADCASTSS 4(R9)(BX*4), Y3
	VBROADCASTSS (R10)(BX*4), Y4
	VBROADCASTSS 4(R10)(BX*4), Y5
	VXORPS       Y6, Y6, Y6
	VXORPS       Y7, Y7, Y7
	XORQ         AX, AX
	TESTQ        DX, DX
	JEQ          diagonal
	PCALIGN      $32

block:
	UPDATE
	VFMADD213PS (R11)(AX*1), Y4, Y8
	VFMADD231PS Y9, Y5, Y8
	VMOVUPS     Y8, (R11)(AX*1)
	ADDQ        $32, AX
	CMPQ        AX, DX
	JLT         block

diagonal:
	UPDATE
	VHADDPS      Y7, Y6, Y6
	VEXTRACTF128 $1, Y6, X7
	VADDPS       X7, X6, X6
	VHADDPS      X6, X6, X6
	VMOVSD       (R11)(BX*4), X7
	VADDPS       X7, X6, X6
	VMOVSD       X6, (R11)(BX*4)
	LEAQ         32(SI)(DX*1), DI
	ADDQ         $2, BX
	CMPQ         BX, CX
	JLT          pair
	VZEROUPPER
	RET

TEXT ·chebyshevStepAVX2(SB), NOSPLIT, $0-104
	MOVQ   rows_base+0(FP), R8
	MOVQ   rows_len+8(FP), CX
	MOVQ   neighbors_base+24(FP), R9
	MOVQ   previous_base+48(FP), DI
	MOVQ   current_base+72(FP), SI
	MOVQ   SI, R10                   // this row of current
	XORQ   AX, AX                    // place in neighbors
	VXORPS Y10, Y10, Y10
	VXORPS Y11, Y11, Y11
	VXORPS Y12, Y12, Y12
	VXORPS Y13, Y13, Y13

row:
	VMOVUPS      (R10), Y4
	VMOVUPS      32(R10), Y5
	VBROADCASTSS chebyshevRow_loop(R8), Y6
	VMULPS       Y4, Y6, Y0
	VMULPS       Y5, Y6, Y1
	VXORPS       Y2, Y2, Y2
	VXORPS       Y3, Y3, Y3
	MOVL         chebyshevRow_end(R8), DX
	DECQ         DX
	CMPQ         AX, DX
	JGE          odd

two:
	MOVL   (R9)(AX*4), BX
	MOVL   4(R9)(AX*4), R11
	SHLQ   $6, BX
	SHLQ   $6, R11
	VADDPS (SI)(BX*1), Y0, Y0
	VADDPS 32(SI)(BX*1), Y1, Y1
	VADDPS (SI)(R11*1), Y2, Y2
	VADDPS 32(SI)(R11*1), Y3, Y3
	ADDQ   $2, AX
	CMPQ   AX, DX
	JLT    two

odd:
	JGT    finish
	MOVL   (R9)(AX*4), BX
	SHLQ   $6, BX
	VADDPS (SI)(BX*1), Y0, Y0
	VADDPS 32(SI)(BX*1), Y1, Y1
	INCQ   AX

finish:
	VADDPS       Y2, Y0, Y0
	VADDPS       Y3, Y1, Y1
	VBROADCASTSS chebyshevRow_twiceWeight(R8), Y6
	VBROADCASTSS chebyshevRow_inverseWeight(R8), Y7
	VFMSUB213PS  (DI), Y6, Y0
	VFMSUB213PS  32(DI), Y6, Y1
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, 32(DI)
	VMULPS       Y0, Y7, Y2
	VMULPS       Y1, Y7, Y3
	VFMADD231PS  Y2, Y4, Y10
	VFMADD231PS  Y3, Y5, Y11
	VFMADD231PS  Y2, Y0, Y12
	VFMADD231PS  Y3, Y1, Y13
	ADDQ         $chebyshevRow__size, R8
	ADDQ         $64, DI
	ADDQ         $64, R10
	DECQ         CX
	JGT          row
	VADDPS       Y11, Y10, Y10
	VADDPS       Y13, Y12, Y12
	SUM(Y10, X10, X0)
	SUM(Y12, X12, X0)
	VZEROUPPER
	MOVSS        X10, cross+96(FP)
	MOVSS        X12, square+100(FP)
	RET

TEXT ·rootDivergencesAVX2(SB), NOSPLIT, $0-40
	MOVQ         one+0(FP), SI
	MOVQ         many_base+8(FP), DI
	MOVQ         many_len+16(FP), CX
	MOVQ         out+32(FP), DX
	LEAQ         ·divergenceFactor(SB), AX
	VBROADCASTSS (AX), Y8
	VBROADCASTSS 4(AX), Y9
	VBROADCASTSS 8(AX), Y10
	VBROADCASTSS 12(AX), Y11
	VBROADCASTSS 16(AX), Y12
	VBROADCASTSS 20(AX), Y13

spectrum:
	VXORPS Y0, Y0, Y0
	XORQ   AX, AX

vector:
	VMOVUPS     (SI)(AX*4), Y1
	VMOVUPS     (DI)(AX*4), Y2
	VSUBPS      Y2, Y1, Y3
	VMULPS      Y2, Y1, Y1      // ab
	VMULPS      Y3, Y3, Y3      // (a - b)²
	VADDPS      Y1, Y1, Y2
	VADDPS      Y3, Y2, Y2      // a² + b²
	VDIVPS      Y2, Y1, Y1
	VMOVAPS     Y13, Y2
	VFMADD213PS Y12, Y1, Y2
	VFMADD213PS Y11, Y1, Y2
	VFMADD213PS Y10, Y1, Y2
	VFMADD213PS Y9, Y1, Y2
	VFMADD213PS Y8, Y1, Y2
	VFMADD231PS Y3, Y2, Y0
	ADDQ        $8, AX
	CMPQ        AX, $const_bins
	JLT         vector
	SUM(Y0, X0, X1)
	VSQRTSS     X0, X0, X0
	VMOVSS      X0, (DX)
	ADDQ        $4, DX
	ADDQ        $(4*const_bins), DI
	DECQ        CX
	JGT         spectrum
	VZEROUPPER
	RET
