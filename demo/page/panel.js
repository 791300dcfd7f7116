// Writes into the panel. All text goes in as text, never as markup.

export const element = id => document.getElementById(id);

export function withText(tag, text) {
  return Object.assign(document.createElement(tag), {textContent: text});
}

export function tableRow(...texts) {
  const row = document.createElement('tr');
  row.append(...texts.map(text => withText('td', text)));
  return row;
}
