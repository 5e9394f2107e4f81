/** Strokes on a grid of twenty. */
const ICONS = {
  chart: 'M4 16.5V11M10 16.5V3.5M16 16.5V7.5',
  eye: 'M2 10c2-3.6 4.7-5.4 8-5.4s6 1.8 8 5.4c-2 3.6-4.7 5.4-8 5.4S4 13.6 2 10Zm8-2.2a2.2 2.2 0 1 0 0 4.4 2.2 2.2 0 0 0 0-4.4Z',
  list: 'M7.5 5H17M7.5 10H17M7.5 15H17M3.2 5h.6M3.2 10h.6M3.2 15h.6',
  scales:
    'M10 3v14M6.5 17h7M4.5 5.5h11M4.5 5.5 2 11.5c1.4 1.4 3.6 1.4 5 0ZM15.5 5.5 13 11.5c1.4 1.4 3.6 1.4 5 0Z',
  paper: 'M4.5 2.5h7l4 4v11h-11ZM7.5 10.5h5M7.5 13.8h5',
  flag: 'M4.5 17.5v-14H16l-2.5 4 2.5 4H4.5',
  again: 'M16.3 11.5A6.5 6.5 0 1 1 15.5 6.5M16 2.8v4h-4',
  card: 'M2.5 4.5h15v11h-15ZM2.5 8.3h15M5.5 12.5h3',
  coin: 'M10 2.8a7.2 7.2 0 1 0 0 14.4 7.2 7.2 0 0 0 0-14.4ZM10 7l3 3-3 3-3-3Z',
  seat: 'M6 10V3h8v7M4 10h12v3H4ZM5.5 13v4.5M14.5 13v4.5',
  house: 'M3 7.5 10 3l7 4.5ZM5.5 10.5v4M10 10.5v4M14.5 10.5v4M3 17h14',
  tag: 'M3 3h6.5l8 8-6.5 6.5-8-8ZM6.6 6.8h.4',
  pulse: 'M2 10.5h3.5L8 4l4 12 2.5-5.5H18',
  menu: 'M3 5.5h14M3 10h14M3 14.5h14',
  leave: 'M8 3.5H4v13h4M8.5 10H17M13.8 6.5 17.2 10l-3.4 3.5',
  download: 'M10 3v10M6 9.2l4 4 4-4M4 16.8h12',
  plus: 'M10 4v12M4 10h12',
  cross: 'M5.5 5.5l9 9M14.5 5.5l-9 9',
  tray: 'M2.5 11.5 5 4h10l2.5 7.5V16h-15ZM2.5 11.5H7l1 2h4l1-2h4.5',
  warning: 'M10 3 2.2 16.5h15.6ZM10 8.2v3.5M10 14v.2',
};

export type IconName = keyof typeof ICONS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden>
      <path d={ICONS[name]} />
    </svg>
  );
}

/** A farthing was a fourth of a penny, and at first was cut from one. */
export function Logo() {
  return (
    <svg class="logo" viewBox="0 0 32 32" aria-hidden>
      <path d="M14.5 4.5a13 13 0 1 0 13 13h-13Z" />
      <path d="M17.5 1.5a13 13 0 0 1 13 13h-13Z" />
    </svg>
  );
}
