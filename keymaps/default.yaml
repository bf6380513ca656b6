# What the terminal's keys do. docs/guide/keys.md lists the key names and the actions.
version: 1
keys:
  enter: enter
  up: up
  down: down
  left: left
  right: right
  tab: tab
  shift+tab: backtab
  ctrl+j: newline
  home: home
  end: end
  backspace: backspace
  delete: delete
  insert: insert
  ctrl+k: eraseEof
  escape: escape
  ctrl+l: clear
  pageup: pageUp
  pagedown: pageDown
  ctrl+u: eraseField
  alt+1: pa1
  alt+2: pa2
  alt+3: pa3
  alt+s: /SUBPANEL
  alt+m: /MAXIMIZE
  alt+c: /COLLAPSE
  alt+x: /CLOSE
  alt+r: /RESTORE
  ctrl+o: /MENU
  alt+f: /MENU FILE
  alt+e: /MENU EDIT
  alt+v: /MENU VIEW
  alt+t: /MENU TOOLS
  alt+n: /MENU NAVIGATE
  alt+h: /MENU HELP
  ctrl+p: recall
  ctrl+n: recallNext
  ctrl+t: complete
  ctrl+space: complete
  ctrl+f: find
  ctrl+g: /FIND
  shift+left: /LEFT
  shift+right: /RIGHT
  "alt+<": /SORT <
  "alt+>": /SORT >
  alt+i: /SORT -
  ctrl+r: redraw
  ctrl+z: suspend
  ctrl+c: quit
  ctrl+\: quit
  f1: pf1
  f2: pf2
  f3: pf3
  f4: pf4
  f5: pf5
  f6: pf6
  f7: pf7
  f8: pf8
  f9: pf9
  f10: pf10
  f11: pf11
  f12: pf12
  shift+f1: pf13
  shift+f2: pf14
  shift+f3: pf15
  shift+f4: pf16
  shift+f5: pf17
  shift+f6: pf18
  shift+f7: pf19
  shift+f8: pf20
  shift+f9: pf21
  shift+f10: pf22
  shift+f11: pf23
  shift+f12: pf24
  f13: pf13
  f14: pf14
  f15: pf15
  f16: pf16
  f17: pf17
  f18: pf18
  f19: pf19
  f20: pf20
