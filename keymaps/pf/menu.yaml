# The PF keys in menus. menu-db2.yaml, menu-ims.yaml or menu-postgres.yaml adds to them for one kind of system.
version: 1
keys:
  1: { does: /HELP, note: Help for the column or the panel, hint: Help }
  2: { does: /FILTER, note: Filter the table, hint: Filter }
  3: { does: /BACK, note: Back, hint: Back }
  4: { does: ZMENU, note: Main menu }
  5: { does: /PREV, note: "Replay: back. Main menu: the keys" }
  6: { does: /NEXT, note: "Replay: a sample on" }
  7: { does: /UP, note: Scroll up, hint: Up }
  8: { does: /DOWN, note: Scroll down, hint: Down }
  9: { does: /PLAY, note: "Replay: play or pause" }
  10: { does: /SORT, note: Sort by the column, hint: Sort }
  11: { does: /ZOOM, note: Zoom on the row, hint: Zoom }
  12: { does: /MODE, note: Command mode, hint: Commands }
  13: { does: /HELP, note: Help for the column or the panel }
  15: { does: /BACK, note: Back }
  16: { does: ZMENU, note: Main menu }
  17: { does: /XPREV, note: "Replay: previous exception" }
  18: { does: /XNEXT, note: "Replay: next exception" }
  19: { does: /UP, note: Scroll up }
  20: { does: /DOWN, note: Scroll down }
  21: { does: /PRINT, note: Print the screen }
  22: { does: /SORT, note: Sort by the column }
  23: { does: /ZOOM, note: Zoom on the row }
  24: { does: /MODE, note: Command mode }
