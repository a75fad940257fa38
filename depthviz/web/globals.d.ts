// What the loader in app/display/widgets.py, or the export, defines before any module runs. plots/palette.py has the values.
declare const PALETTE: Record<"active" | "dropped" | "out" | "answer" | "sample" | "theory" | "expected" | "ink", string> & { depth: string[] };
