import type { FunctionComponent } from 'preact';
import { AudienceReport } from './pages/audience.js';
import { Balances } from './pages/balances.js';
import { Book } from './pages/book.js';
import { Cards } from './pages/cards.js';
import { Disputes } from './pages/disputes.js';
import { Events } from './pages/events.js';
import { Health } from './pages/health.js';
import { Members } from './pages/members.js';
import { Overview } from './pages/overview.js';
import { Rights } from './pages/rights.js';
import { Seats } from './pages/seats.js';
import { Statements } from './pages/statements.js';
import { Story } from './pages/story.js';
import { Tariffs } from './pages/tariffs.js';
import { Tokens } from './pages/tokens.js';
import type { Asked } from './place.js';
import type { Part } from './session.js';
import type { IconName } from './ui/icons.js';

export interface PageEntry {
  readonly page: string;
  readonly view: FunctionComponent<Asked>;
  /** Everybody where absent. It only tidies the menu: the API decides who sees what. */
  readonly only?: readonly Part[];
  readonly menu?: { readonly group: string; readonly label: string; readonly icon: IconName };
  /** For one that is not in the menu, the page that it belongs to. */
  readonly under?: string;
}

const menu = (group: string, label: string, icon: IconName) => ({ menu: { group, label, icon } });

export const PAGES: readonly PageEntry[] = [
  { page: '', view: Overview, ...menu('Activity', 'Overview', 'chart') },
  { page: 'audience', view: AudienceReport, ...menu('Activity', 'Audience', 'eye') },
  { page: 'events', view: Events, ...menu('Activity', 'Events', 'list') },
  { page: 'story', view: Story, under: 'events' },
  { page: 'balances', view: Balances, ...menu('Money', 'Balances', 'scales') },
  { page: 'book', view: Book, under: 'balances' },
  { page: 'statements', view: Statements, ...menu('Money', 'Statements', 'paper') },
  { page: 'disputes', view: Disputes, ...menu('Money', 'Disputes', 'flag') },
  { page: 'rights', view: Rights, ...menu('In use', 'Rights', 'again') },
  { page: 'cards', view: Cards, only: ['operator', 'home'], ...menu('In use', 'Cards', 'card') },
  {
    page: 'tokens',
    view: Tokens,
    only: ['operator', 'seller'],
    ...menu('In use', 'Tokens', 'coin'),
  },
  { page: 'seats', view: Seats, ...menu('In use', 'Seats', 'seat') },
  { page: 'members', view: Members, only: ['operator'], ...menu('Network', 'Members', 'house') },
  { page: 'tariffs', view: Tariffs, ...menu('Network', 'Tariffs', 'tag') },
  { page: 'health', view: Health, only: ['operator'], ...menu('Network', 'Health', 'pulse') },
];
