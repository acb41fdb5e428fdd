// A row of units under the names of the columns.

const SYMBOL =
  '(?:[kMGmcdµμun]?(?:m|g|s|N|Pa|W|Wh|J|Hz|V|A|L|l|mol|bar|eV|Ω|B|cal)|K|h|ha|hPa|min|sec|yrs?|rad|deg|rpm|pp[mb]|dB|°[CF]?|' +
  'ft|in|mi|lbs?|oz|psi|mph|mpg|hp|sqm|sqft|mmHg|pcs|[%‰]|years|months|weeks|days|hours|percent|dollars|euros|' +
  '[kMT]?(?:EUR|USD|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN|\\p{Sc}))(?:\\^?-?[1-4]|⁻?[¹²³])?';
const UNIT = new RegExp(
  `^(?:[([].*[)\\]]|–|:?-+:?|units?|(?:10+ |1/)?${SYMBOL}(?:[ ·*/]${SYMBOL}){0,3}|\\w{1,3}/\\w{1,3})$`,
  'u',
);

export const isUnit = (cell: string): boolean => UNIT.test(cell) && !/^n\/a$/i.test(cell);

/** Whether most of these cells are units, of those that are not empty. */
export function areUnits(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const units = filled.filter(isUnit);
  if (units.length === filled.length) return true;
  // A letter or a dash among other words is as likely a name or a missing value.
  return 2 * units.filter((cell) => cell.length > 1 && !/^-+$/.test(cell)).length > filled.length;
}
