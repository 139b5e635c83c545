//go:build !purego

#include "textflag.h"

// Written by hand, because avo knows only amd64.
// R0 tables, R1 count, R2 text, R3 at, R4 end, R5 out, R6 room, R7 blocks written.
// V0 to V3 gather the answers for 64 offsets, V4 to V7 hold text, V31 the weight of each byte's bit.

#define WEIGHTS \
	MOVD $0x8040201008040201, R8 \
	VDUP R8, V31.D2

// EMIT packs the 0x00 and 0xFF bytes of V0 to V3 into a mask, keeps the block unless the mask is
// empty, and goes on to loop while there is room and another whole block.
#define EMIT(loop) \
	VAND  V31.B16, V0.B16, V0.B16 \
	VAND  V31.B16, V1.B16, V1.B16 \
	VAND  V31.B16, V2.B16, V2.B16 \
	VAND  V31.B16, V3.B16, V3.B16 \
	VADDP V1.B16, V0.B16, V0.B16  \
	VADDP V3.B16, V2.B16, V2.B16  \
	VADDP V2.B16, V0.B16, V0.B16  \
	VADDP V0.B16, V0.B16, V0.B16  \
	VMOV  V0.D[0], R8             \
	ADD   R7<<4, R5, R9           \
	STP   (R8, R3), (R9)          \
	CMP   $0, R8                  \
	CINC  NE, R7, R7              \
	ADD   $64, R3                 \
	ADD   $64, R3, R8             \
	CMP   R6, R7                  \
	BEQ   3(PC)                   \
	CMP   R4, R8                  \
	BLE   loop

#define ALL_PASS \
	VMOVI $255, V0.B16 \
	VMOVI $255, V1.B16 \
	VMOVI $255, V2.B16 \
	VMOVI $255, V3.B16

// V16 is the probe's mask and V17 its value.
#define PROBE(text, answer) \
	VAND  V16.B16, text.B16, text.B16 \
	VCMEQ V17.B16, text.B16, text.B16 \
	VAND  text.B16, answer.B16, answer.B16

// V16 and V17 are the tables of the low and the high nibble, and V30 is 0x0F.
#define PLACE(text, answer) \
	VUSHR $4, text.B16, V18.B16           \
	VAND  V30.B16, text.B16, text.B16     \
	VTBL  V18.B16, [V17.B16], V18.B16     \
	VTBL  text.B16, [V16.B16], text.B16   \
	VAND  V18.B16, answer.B16, answer.B16 \
	VAND  text.B16, answer.B16, answer.B16

// func probesNEON(probes *table.Probe, count int, text string, at, end int, out *Block, room int) (n, next int)
TEXT ·probesNEON(SB), NOSPLIT, $0-80
	MOVD probes+0(FP), R0
	MOVD count+8(FP), R1
	MOVD text_base+16(FP), R2
	MOVD at+32(FP), R3
	MOVD end+40(FP), R4
	MOVD out+48(FP), R5
	MOVD room+56(FP), R6
	MOVD ZR, R7
	WEIGHTS

block:
	ALL_PASS
	MOVD R0, R10
	MOVD R1, R11
	ADD  R3, R2, R12

probe:
	MOVWU (R10), R8
	ADD   $4, R10, R9
	VLD2R (R9), [V16.B16, V17.B16]
	ADD   R12, R8
	VLD1  (R8), [V4.B16, V5.B16, V6.B16, V7.B16]
	PROBE(V4, V0)
	PROBE(V5, V1)
	PROBE(V6, V2)
	PROBE(V7, V3)
	ADD   $8, R10
	SUBS  $1, R11
	BNE   probe
	EMIT(block)
	MOVD  R7, n+64(FP)
	MOVD  R3, next+72(FP)
	RET

// func teddyNEON(tables string, count int, text string, at, end int, out *Block, room int) (n, next int)
TEXT ·teddyNEON(SB), NOSPLIT, $0-88
	MOVD  tables_base+0(FP), R0
	MOVD  count+16(FP), R1
	MOVD  text_base+24(FP), R2
	MOVD  at+40(FP), R3
	MOVD  end+48(FP), R4
	MOVD  out+56(FP), R5
	MOVD  room+64(FP), R6
	MOVD  ZR, R7
	VMOVI $15, V30.B16
	WEIGHTS

block:
	ALL_PASS
	MOVD R0, R10
	MOVD R1, R11
	ADD  R3, R2, R12

place:
	VLD1.P 32(R10), [V16.B16, V17.B16]
	VLD1   (R12), [V4.B16, V5.B16, V6.B16, V7.B16]
	PLACE(V4, V0)
	PLACE(V5, V1)
	PLACE(V6, V2)
	PLACE(V7, V3)
	ADD    $1, R12
	SUBS   $1, R11
	BNE    place
	VCMTST V0.B16, V0.B16, V0.B16
	VCMTST V1.B16, V1.B16, V1.B16
	VCMTST V2.B16, V2.B16, V2.B16
	VCMTST V3.B16, V3.B16, V3.B16
	EMIT(block)
	MOVD   R7, n+72(FP)
	MOVD   R3, next+80(FP)
	RET
