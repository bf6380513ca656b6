# The PF keys in command mode. command-db2.yaml and the like add to them for one kind of system.
version: 1
keys:
  1: { does: /HELP, note: Help for the column or the panel, hint: Help }
  2: { does: /FILTER, note: Filter the table }
  3: { does: /BACK, note: Back, hint: Back }
  5: { does: /PREV, note: "Replay: a sample back" }
  6: { does: /NEXT, note: "Replay: a sample on" }
  9: { does: /PLAY, note: "Replay: play or pause" }
  10: { does: /SORT, note: Sort by the column, hint: Sort }
  11: { does: /ZOOM, note: Zoom on the row, hint: Zoom }
  12: { does: /MODE, note: Menu mode, hint: Menus }
  17: { does: /XPREV, note: "Replay: previous exception" }
  18: { does: /XNEXT, note: "Replay: next exception" }
  19: { does: /UP, note: Scroll up, hint: Up }
  20: { does: /DOWN, note: Scroll down, hint: Down }
  21: { does: /PRINT, note: Print the screen }
  24: { does: /MODE, note: Menu mode }
