/** Each bug replaces one piece of one compiled file. */
export const BUGS = {
  'conflict-ignored': {
    does: 'An append at the wrong revision passes for a success',
    file: 'libs/ledger/src/command-loop.js',
    find: /if \(!\(error instanceof RevisionConflict\)\)/,
    replace: 'if (error instanceof RevisionConflict) return committed; else',
  },
  'keys-forgotten': {
    does: 'A snapshot leaves idempotency keys out of the index',
    file: 'libs/ledger/src/stream-index.js',
    find: /Array\.from\(keys,/,
    replace: "Array.from([...keys].filter(([key]) => !key.startsWith('request:')),",
  },
  'gap-unnoticed': {
    does: 'A snapshot is used although the index is older',
    file: 'libs/ledger/src/stream-index.js',
    find: /return this\.mark\?\._position \?\? NO_STREAM;([^]*?)!mark \|\| mark\._position < revision/,
    replace: 'return Infinity;$1false',
  },
  'collection-trusted': {
    does: 'A collection that is older than its checkpoint is not rebuilt',
    file: 'libs/projections/src/projector.js',
    find: /unsound \|\| !lastWritten/,
    replace: 'true',
  },
  'clock-believed': {
    does: 'A clock that is a year off for a moment is believed',
    file: 'libs/ledger/src/clock.js',
    find: /elapsed - doubted\.since < BELIEVED_AFTER_MS/,
    replace: 'false',
  },
  'stale-answer': {
    does: 'An answer that appends nothing is given from the cache, unconfirmed',
    file: 'libs/ledger/src/command-loop.js',
    find: /stream\.confirmedAt >= startedAt/,
    replace: 'true',
  },
  'hasty-return': {
    does: 'A transfer is returned when its destination does not answer, with no recorded refusal',
    file: 'libs/ledger/src/transfers.js',
    find: /receive\(stream, sent, now\),\s*\}\)/,
    replace: "$&.catch(() => ({ type: 'TransferRefused', data: { reason: 'full' } }))",
  },
  'transfer-abandoned': {
    does: 'Nothing finishes a transfer whose request died',
    file: 'libs/accounts/src/transfer-finisher.js',
    find: /TransferSent\.is\(event\)/,
    replace: 'false',
  },
  'applied-twice': {
    does: 'A projection applies an event that it gets again',
    file: 'libs/projections/src/folding.js',
    find: /old\._position >= position/,
    replace: 'false',
  },
  'rounded-down': {
    does: 'Markups and fees are cut, and not rounded half up',
    file: 'libs/money/src/amount.js',
    find: / \+ ONE \/ 2n/,
    replace: '',
  },
  'hold-ignored': {
    does: 'Money that is held can be spent',
    file: 'libs/ledger/src/account.js',
    find: /amount > available\(account\)/,
    replace: 'amount > account.balance',
  },
  'seat-leaked': {
    does: 'A seat stays taken when the request that took it died',
    file: 'libs/licensing/src/runs/usher.js',
    find: /due\.map\(/,
    replace: '[].map(',
  },
  'license-abandoned': {
    does: 'A license that was paid for does not start when its request died',
    file: 'libs/licensing/src/licenses/license-starter.js',
    find: /LicenseFeePaid\.is\(event\)/,
    replace: 'false',
  },
  'merged-twice': {
    does: "A site's summary is merged again",
    file: 'libs/licensing/src/offline/agency.js',
    find: /stream\.recall\(/,
    replace: 'void (',
  },
  'webhook-dropped': {
    does: 'A webhook that got no reply counts as delivered',
    file: 'libs/webhooks/src/deliveries/post.js',
    find: /\{ error: error\.kind \}/,
    replace: '{ status: 204 }',
  },
};
