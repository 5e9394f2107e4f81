/** A line in Combined Log Format, as a web server writes it, with these fields after it. */
export function logLine(
  time,
  { host = '203.0.113.7', request = 'GET /story?q=ann', status = 200, ...fields },
) {
  const [, day, month, year, clock] = new Date(time).toUTCString().split(' ');
  const pairs = Object.entries(fields).flatMap(([name, value]) =>
    value ? `${name}=${value}` : [],
  );
  const stamp = `${day}/${month}/${year}:${clock} +0000`;
  return `${host} - - [${stamp}] "${request} HTTP/1.1" ${status} 512 "-" "Mozilla/5.0" ${pairs.join(' ')}`;
}
