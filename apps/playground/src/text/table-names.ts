/** A Mac stores ü as u and a mark, where its keyboard types one letter. */
export const isSameName = (a: string, b: string): boolean => a.normalize() === b.normalize();

/** YAML escapes or doubles a quote within quotes. */
const unquoted = (text: string): string => text.normalize().replace(/["'\\]/g, '');

/** Whether a problem's text may name this file. */
export const mentions = (text: string, name: string): boolean => unquoted(text).includes(unquoted(name));
