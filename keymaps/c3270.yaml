# The keys of the c3270 emulator. Ctrl+C clears the screen, so Ctrl+A Q leaves.
version: 1
extends: default
keys:
  ctrl+c: clear
  ctrl+a c: clear
  ctrl+j: newline
  ctrl+r: reset
  ctrl+a r: reset
  ctrl+l: redraw
  ctrl+a l: redraw
  ctrl+a q: quit
  ctrl+a 1: pa1
  ctrl+a 2: pa2
  ctrl+a 3: pa3
  ctrl+a f1: pf13
  ctrl+a f2: pf14
  ctrl+a f3: pf15
  ctrl+a f4: pf16
  ctrl+a f5: pf17
  ctrl+a f6: pf18
  ctrl+a f7: pf19
  ctrl+a f8: pf20
  ctrl+a f9: pf21
  ctrl+a f10: pf22
  ctrl+a f11: pf23
  ctrl+a f12: pf24
