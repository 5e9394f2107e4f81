import { accounts } from './accounts.js';
import { auctions } from './auctions.js';
import { cards } from './cards.js';
import { documents } from './documents.js';
import { expiringCards } from './expiring-cards.js';
import { gateway } from './gateway.js';
import { holds } from './holds.js';
import { lateReports } from './late-reports.js';
import { licenseFees } from './license-fees.js';
import { licensing } from './licensing.js';
import { meterUnits } from './meter-units.js';
import { offlineSites } from './offline-sites.js';
import { peers } from './peers.js';
import { refunds } from './refunds.js';
import { sessions } from './sessions.js';
import { settlements } from './settlements.js';
import { shop } from './shop.js';
import { vouchers } from './vouchers.js';
import { webhooks } from './webhooks.js';

/**
 * A scene sets up one feature, and gives:
 *
 * - `operations`, each of which tells the model what its replies said, and gives something if it took effect;
 * - `weights`, for the operations that are to come more often than the others;
 * - `checkUnattended`, for what must hold even while some callers have not come back for their answers;
 * - `conclude`, which completes the model once all is still;
 * - `check`, which compares what is the feature's own with the finished model.
 */
export const BASIC_SCENES = [accounts, sessions];

export const OTHER_SCENES = [
  holds,
  refunds,
  cards,
  expiringCards,
  vouchers,
  gateway,
  lateReports,
  documents,
  shop,
  auctions,
  licensing,
  licenseFees,
  meterUnits,
  offlineSites,
  settlements,
  webhooks,
  peers,
];
