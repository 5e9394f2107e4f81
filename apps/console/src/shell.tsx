import { useEffect, useRef, useState } from 'preact/hooks';
import { wordsOf } from './format.js';
import { type PageEntry, PAGES } from './pages.js';
import { linkTo, usePlace } from './place.js';
import { type Session, SessionContext } from './session.js';
import { Icon, Logo } from './ui/icons.js';
import { Page, Panel } from './ui/layout.js';
import { Empty } from './ui/states.js';

export function Shell({ session }: { session: Session }) {
  const { page, query } = usePlace();
  const [menuOpen, setMenuOpen] = useState(false);
  const main = useRef<HTMLElement>(null);
  const pages = PAGES.filter(({ only }) => !only || session.is(...only));
  const current = pages.find((each) => each.page === page);
  const View = current?.view ?? NoSuchPage;
  const { member } = session;

  // As after a real navigation, the keyboard and a screen reader start again at the top.
  useEffect(() => {
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [page]);

  return (
    <SessionContext.Provider value={session}>
      <button class="skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <header class={menuOpen ? 'side open' : 'side'}>
        <a class="brand" href={linkTo('')}>
          <Logo /> Farthing
        </a>
        <button class="menu-button" aria-expanded={menuOpen} onClick={() => setMenuOpen(!menuOpen)}>
          <Icon name="menu" /> Menu
        </button>
        <Menu pages={pages} current={current?.under ?? page} onChosen={() => setMenuOpen(false)} />
        <div class="caller">
          <div>
            <strong>{member?.name ?? 'Operator'}</strong>
            <span>{member ? wordsOf(member.roles.join(' and ')) : 'The whole network'}</span>
          </div>
          <button class="quiet" aria-label="Sign out" title="Sign out" onClick={session.signOut}>
            <Icon name="leave" />
          </button>
        </div>
      </header>
      <main ref={main} tabIndex={-1} class="content">
        {member?.suspended && (
          <p class="notice warn">This member is suspended, and can only read.</p>
        )}
        <View key={page} {...queryProps(query)} />
      </main>
    </SessionContext.Provider>
  );
}

/** An address is a user's text, and must not set what Preact itself reads. */
function queryProps({ key, ref, children, ...query }: Partial<Record<string, string>>) {
  return query;
}

interface MenuProps {
  readonly pages: readonly PageEntry[];
  readonly current: string;
  readonly onChosen: () => void;
}

function Menu({ pages, current, onChosen }: MenuProps) {
  const entries = pages.flatMap(({ page, menu }) => (menu ? [{ page, ...menu }] : []));
  return (
    <nav aria-label="Pages">
      {[...new Set(entries.map(({ group }) => group))].map((group) => (
        <div key={group} role="group" aria-label={group}>
          <p aria-hidden>{group}</p>
          {entries
            .filter((entry) => entry.group === group)
            .map(({ page, label, icon }) => (
              <a
                key={page}
                href={linkTo(page)}
                aria-current={page === current && 'page'}
                onClick={onChosen}
              >
                <Icon name={icon} /> {label}
              </a>
            ))}
        </div>
      ))}
    </nav>
  );
}

function NoSuchPage() {
  return (
    <Page title="No such page">
      <Panel>
        <Empty title="There is nothing here for this key">
          <a href={linkTo('')}>Go to the overview</a>
        </Empty>
      </Panel>
    </Page>
  );
}
