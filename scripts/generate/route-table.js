const HEADING = '## Routes\n';

/** The manual's page, with its last section written anew. */
export function withRouteTable(page, operations) {
  const sections = [...new Set(operations.map(({ tag }) => tag))].map((tag) => {
    const rows = operations
      .filter((operation) => operation.tag === tag)
      .map(
        ({ method, path, callers, summary }) =>
          `| \`${method.toUpperCase()} ${path}\` | ${callers} | ${summary} |`,
      );
    return [`### ${tag}`, '', '| Route | Callers | Does |', '| --- | --- | --- |', ...rows].join(
      '\n',
    );
  });
  const note =
    '`npm run generate` writes this section from `/openapi.json`. `/docs` has every field.';
  return `${page.slice(0, page.indexOf(HEADING))}${[HEADING + '\n' + note, ...sections].join('\n\n')}\n`;
}
