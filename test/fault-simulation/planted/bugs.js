/** Each bug replaces one piece of one compiled file. */
export const BUGS = {
  'conflict-ignored': {
    does: 'An append at the wrong revision passes for a success',
    file: 'libs/kernel/src/ledger/command-loop.js',
    find: /if \(!\(error instanceof RevisionConflict\)\)/,
    replace: 'if (error instanceof RevisionConflict) return committed; else',
  },
  'keys-forgotten': {
    does: 'A snapshot leaves idempotency keys out of the index',
    file: 'libs/kernel/src/ledger/stream-index.js',
    find: /Array\.from\(keys,/,
    replace: "Array.from([...keys].filter(([key]) => !key.startsWith('request:')),",
  },
  'gap-unnoticed': {
    does: 'A snapshot is used although the index is older',
    file: 'libs/kernel/src/ledger/stream-index.js',
    find: /return this\.mark\?\._position \?\? NO_STREAM;([^]*?)!mark \|\| mark\._position < revision/,
    replace: 'return Infinity;$1false',
  },
  'collection-trusted': {
    does: 'A collection that is older than its checkpoint is not rebuilt',
    file: 'libs/kernel/src/projections/projector.js',
    find: /unsound \|\| !lastWritten/,
    replace: 'true',
  },
  'clock-believed': {
    does: 'A clock that is a year off for a moment is believed',
    file: 'libs/kernel/src/ledger/clock.js',
    find: /elapsed - doubted\.since < BELIEVED_AFTER_MS/,
    replace: 'false',
  },
  'stale-answer': {
    does: 'An answer that appends nothing is given from the cache, unconfirmed',
    file: 'libs/kernel/src/ledger/command-loop.js',
    find: /stream\.confirmedAt >= startedAt/,
    replace: 'true',
  },
  'hasty-return': {
    does: 'A transfer is returned when its destination does not answer, with no recorded refusal',
    file: 'libs/kernel/src/ledger/transfers.js',
    find: /receive\(stream, sent, now\),\s*\}\)/,
    replace: "$&.catch(() => ({ type: 'TransferRefused', data: { reason: 'full' } }))",
  },
  'transfer-abandoned': {
    does: 'Nothing finishes a transfer whose request died',
    file: 'libs/payments/src/accounts/transfer-workflow.js',
    find: /on = \[TransferSent\]/,
    replace: 'on = []',
  },
  'applied-twice': {
    does: 'A projection applies an event that it gets again',
    file: 'libs/kernel/src/projections/folding.js',
    find: /old\._position >= position/,
    replace: 'false',
  },
  'rounded-down': {
    does: 'Markups and fees are cut, and not rounded half up',
    file: 'libs/kernel/src/money/amount.js',
    find: / \+ ONE \/ 2n/,
    replace: '',
  },
  'hold-ignored': {
    does: 'Money that is held can be spent',
    file: 'libs/kernel/src/ledger/account.js',
    find: /amount > available\(account\)/,
    replace: 'amount > account.balance',
  },
  'seat-leaked': {
    does: 'A seat stays taken when the request that took it died',
    file: 'libs/commerce/src/licensing/runs/seat-reservations.js',
    find: /settleEach\(due/,
    replace: 'settleEach([]',
  },
  'license-abandoned': {
    does: 'A license that was paid for does not start when its request died',
    file: 'libs/commerce/src/licensing/licenses/license-start-workflow.js',
    find: /on = \[LicenseFeePaid\]/,
    replace: 'on = []',
  },
  'merged-twice': {
    does: "A site's summary is merged again",
    file: 'libs/commerce/src/licensing/offline/agency.js',
    find: /stream\.recall\(/,
    replace: 'void (',
  },
  'webhook-dropped': {
    does: 'A webhook that got no reply counts as delivered',
    file: 'libs/reporting/src/webhooks/deliveries/post.js',
    find: /\{ error: error\.kind \}/,
    replace: '{ status: 204 }',
  },
};
