import type { KeyPath, TransferFraction, TransferOptions, WrittenTransfer } from '@fracsolve/core';
import type { TextContext } from '../equations/statement.js';
import { resolveTransfer } from './blocks.js';
import { toTransferValue } from './evaluate.js';
import { toQuotient, type Quotient } from './fraction.js';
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
  let known: Quotient | string | undefined;
  const quotientOrReason = (): Quotient | string => (known ??= toQuotient(tree));
  function fraction(): TransferFraction | undefined {
    const found = quotientOrReason();
    return typeof found === 'string' ? undefined : found.whole;
  }
  return {
    transfer: { at: toTransferValue(tree), fraction },
    inTime: time && readInTime(quotientOrReason, path, { ...options, time }, context),
  };
}
