import { useEffect, useState } from 'preact/hooks';
import { type Query, withQuery } from './api.js';

/** All that decides what is shown. It is in the address's fragment, so any view can be linked to. */
export interface Place {
  readonly page: string;
  readonly query: Readonly<Partial<Record<string, string>>>;
}

export type Asked = Place['query'];

export const linkTo = (page: string, query?: Query): string => withQuery(`#/${page}`, query);

function here(): Place {
  const [, page = '', query] = /^#\/([^?]*)\??(.*)/s.exec(location.hash) ?? [];
  const given = [...new URLSearchParams(query)].filter(([, value]) => value !== '');
  return { page, query: Object.fromEntries(given) };
}

/** Changes the filters of this page. Back then leads to the page before, and not through each of them. */
export function refine(changes: Query): void {
  const { page, query } = here();
  location.replace(linkTo(page, { ...query, ...changes }));
}

export function usePlace(): Place {
  const [place, setPlace] = useState(here);
  useEffect(() => {
    const follow = () => setPlace(here());
    follow();
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return place;
}
