export { default } from '../../src/site/theme.ts';
// After the default theme, whose styles it overrides.
import '../../src/site/theme.css';
