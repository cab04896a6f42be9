import type { KeyPath, TransferFraction, TransferOptions, WrittenTransfer } from '@fracsolve/core';
import type { TextContext } from '../equations/statement.js';
import { resolveTransfer } from './blocks.js';
import { toTransferValue } from './evaluate.js';
import { toFraction } from './fraction.js';
import { readInTime } from './in-time.js';

/** Reads an expression in s, with all that stands beside it. */
export function readTransfer(
  text: string,
  path: KeyPath,
  options: TransferOptions,
  context: TextContext,
): WrittenTransfer {
  const { blocks = new Map(), time } = options;
  const tree = resolveTransfer(text, path, blocks, context);
  let known: TransferFraction | string | undefined;
  const fractionOrReason = (): TransferFraction | string => (known ??= toFraction(tree));
  function fraction(): TransferFraction | undefined {
    const found = fractionOrReason();
    return typeof found === 'string' ? undefined : found;
  }
  return {
    transfer: { at: toTransferValue(tree), fraction },
    inTime: time && readInTime(fractionOrReason, path, { ...options, time }, context),
  };
}
