@ The start of the Cortex-M build. It runs under qemu-user, so it can hand Linux the hash's bytes.
    .syntax unified
    .equ SYS_EXIT, 1
    .equ SYS_WRITE, 4
    .equ STDOUT, 1

    .global _start
    .thumb_func
_start:
    bl hash_samples
    push {r0}
    movs r0, #STDOUT
    mov r1, sp
    movs r2, #4
    movs r7, #SYS_WRITE
    svc 0
    movs r0, #0
    movs r7, #SYS_EXIT
    svc 0
