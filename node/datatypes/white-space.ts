/** XML Schema's "collapse". Its white space is only these four characters, where JavaScript's has a no-break space too. */
export function collapse(text: string): string {
  return /[ \t\n\r]/.test(text) ? text.replace(/[ \t\n\r]+/g, " ").replace(/^ | $/g, "") : text;
}
