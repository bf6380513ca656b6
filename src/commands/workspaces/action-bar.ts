export const ACTION_BAR = ['File', 'Edit', 'View', 'Tools', 'Navigate', 'Help'].map((name) => ({ name }));
