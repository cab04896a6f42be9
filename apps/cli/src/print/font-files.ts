/** The fonts of PNG and PDF files, each as a package, a file in it and its licence. The build copies them to `dist/fonts`. */
export const FONT_FILES = {
  // Arimo has the widths of Arial, for which the SVG is laid out, and Latin, Greek and Cyrillic letters.
  regular: { package: '@expo-google-fonts/arimo', file: '400Regular/Arimo_400Regular.ttf', licence: 'LICENSE_FONT' },
  bold: { package: '@expo-google-fonts/arimo', file: '700Bold/Arimo_700Bold.ttf', licence: 'LICENSE_FONT' },
  // DejaVu has the mathematical signs that Arimo lacks, such as ∇ and ∝.
  symbols: { package: 'dejavu-fonts-ttf', file: 'ttf/DejaVuSans.ttf', licence: 'LICENSE' },
} as const;

export type FontRole = keyof typeof FONT_FILES;
