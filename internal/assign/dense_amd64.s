//go:build !purego

#include "textflag.h"

// LEAST leaves the least of the eight values of Y0 and Y1 in X0.
#define LEAST \
	VMINPD       Y1, Y0, Y0 \
	VEXTRACTF128 $1, Y0, X1 \
	VMINPD       X1, X0, X0 \
	VPERMILPD    $1, X0, X1 \
	VMINPD       X1, X0, X0

TEXT ·relaxColumnsAVX2(SB), NOSPLIT, $0-64
	MOVQ         costs+0(FP), SI
	MOVQ         price+8(FP), BX
	MOVQ         distance+16(FP), DI
	MOVQ         reachedBy+24(FP), DX
	MOVQ         n+32(FP), CX
	VBROADCASTSD offset+40(FP), Y8
	VBROADCASTSS row+48(FP), Y9
	MOVQ         $0x7ff0000000000000, AX
	VMOVQ        AX, X0
	VBROADCASTSD X0, Y0
	VMOVAPD      Y0, Y1
	XORQ         AX, AX

block:
	VCVTPS2PD (SI)(AX*4), Y2
	VCVTPS2PD 16(SI)(AX*4), Y3
	VSUBPD    (BX)(AX*8), Y2, Y2
	VSUBPD    32(BX)(AX*8), Y3, Y3
	VADDPD    Y8, Y2, Y2
	VADDPD    Y8, Y3, Y3
	VMOVUPD   (DI)(AX*8), Y4
	VMOVUPD   32(DI)(AX*8), Y5
	VCMPPD    $1, Y4, Y2, Y6     // through < distance
	VCMPPD    $1, Y5, Y3, Y7
	VMINPD    Y4, Y2, Y2
	VMINPD    Y5, Y3, Y3
	VMOVUPD   Y2, (DI)(AX*8)
	VMOVUPD   Y3, 32(DI)(AX*8)
	VMINPD    Y2, Y0, Y0
	VMINPD    Y3, Y1, Y1
	VSHUFPS   $0x88, Y7, Y6, Y6  // narrow the two masks to eight 32-bit lanes
	VPERMPD   $0xd8, Y6, Y6
	VMOVUPS   (DX)(AX*4), Y7
	VBLENDVPS Y6, Y9, Y7, Y7
	VMOVUPS   Y7, (DX)(AX*4)
	ADDQ      $8, AX
	CMPQ      AX, CX
	JLT       block
	LEAST
	VZEROUPPER
	MOVSD     X0, ret+56(FP)
	RET

TEXT ·leastValueAVX2(SB), NOSPLIT, $0-24
	MOVQ    values+0(FP), SI
	MOVQ    n+8(FP), CX
	VMOVUPD (SI), Y0
	VMOVAPD Y0, Y1

block:
	VMINPD (SI), Y0, Y0
	VMINPD 32(SI), Y1, Y1
	ADDQ   $64, SI
	SUBQ   $8, CX
	JGT    block
	LEAST
	VZEROUPPER
	MOVSD  X0, ret+16(FP)
	RET

TEXT ·blockOfValueAVX2(SB), NOSPLIT, $0-32
	MOVQ         values+0(FP), SI
	MOVQ         n+8(FP), CX
	VBROADCASTSD value+16(FP), Y0
	XORQ         AX, AX

block:
	VCMPPD  $0, (SI)(AX*8), Y0, Y1
	VCMPPD  $0, 32(SI)(AX*8), Y0, Y2
	VORPD   Y1, Y2, Y1
	VTESTPD Y1, Y1
	JNE     done
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     block

done:
	VZEROUPPER
	MOVQ AX, ret+24(FP)
	RET
