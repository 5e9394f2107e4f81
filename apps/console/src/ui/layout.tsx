import type { ComponentChildren } from 'preact';
import { useEffect } from 'preact/hooks';

interface Props {
  readonly title?: string;
  readonly about?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function Page({ title, about, actions, children }: Props & { title: string }) {
  useEffect(() => {
    document.title = `${title} · Farthing`;
  }, [title]);
  return (
    <>
      <Heading {...{ about, actions }}>
        <h1>{title}</h1>
      </Heading>
      {children}
    </>
  );
}

export function Panel({ title, about, actions, children }: Props) {
  return (
    <section class="panel" aria-label={title}>
      {title && (
        <Heading {...{ about, actions }}>
          <h2>{title}</h2>
        </Heading>
      )}
      {children}
    </section>
  );
}

function Heading({ about, actions, children }: Props) {
  return (
    <div class="heading">
      <div>
        {children}
        {about && <p>{about}</p>}
      </div>
      {actions && <div class="actions">{actions}</div>}
    </div>
  );
}

export function Stat({ title, about, children }: Props) {
  return (
    <div class="stat">
      <dt>{title}</dt>
      <dd class="figure">{children}</dd>
      {about && <dd>{about}</dd>}
    </div>
  );
}
