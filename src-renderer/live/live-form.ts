/** What the handles of a figure share. */
import { typeOf } from '../../src-core/figures/figure-types';
import type { Figure, Plot } from '../../src-core/figures/view';
import type { StudyForm } from '../forms/study-form.svelte';

/** The part of a form that handles read and change. */
export type LiveForm = Pick<StudyForm, 'fields' | 'handles' | 'options' | 'stored' | 'change'>;

/** How far a focused plot reaches beyond the moved poles, or the chosen bar, as a factor. */
export const FOCUS_REACH = 2;

/** More digits than a pointer can mean would only clutter the form. */
export const rounded = (value: number): number => Number(value.toPrecision(4));

export const plotOf = (figure: Figure): Plot => typeOf(figure).asPlot(figure, {});
