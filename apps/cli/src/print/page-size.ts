export const MM_PER_INCH = 25.4;
/** The pixel of SVG. */
export const SCREEN_DPI = 96;

/** The width and the height of an SVG of ours in inches, and whether it gives them in pixels. */
export function pageSize(svg: string): { width: number; height: number; inPixels: boolean } {
  const [, width, height, unit] = / width="([\d.]+)(?:mm)?" height="([\d.]+)(mm)?"/.exec(svg) as RegExpExecArray;
  const perInch = unit ? MM_PER_INCH : SCREEN_DPI;
  return { width: Number(width) / perInch, height: Number(height) / perInch, inPixels: !unit };
}
