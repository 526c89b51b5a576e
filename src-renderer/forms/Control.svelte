<!-- The control that a field's declaration asks for. -->
<script lang="ts">
  import type { Component } from 'svelte';
  import type { Field } from '../../src-core/values/fields';
  import BooleanControl from './controls/BooleanControl.svelte';
  import ChoiceControl from './controls/ChoiceControl.svelte';
  import DictionaryControl from './controls/DictionaryControl.svelte';
  import FormulaControl from './controls/FormulaControl.svelte';
  import FormulaMatrixControl from './controls/FormulaMatrixControl.svelte';
  import GroupControl from './controls/GroupControl.svelte';
  import IntervalControl from './controls/IntervalControl.svelte';
  import ListControl from './controls/ListControl.svelte';
  import ModelControl from './controls/ModelControl.svelte';
  import NumberControl from './controls/NumberControl.svelte';
  import NumbersControl from './controls/NumbersControl.svelte';
  import ParameterControl from './controls/ParameterControl.svelte';
  import PolesControl from './controls/PolesControl.svelte';
  import PolynomialsControl from './controls/PolynomialsControl.svelte';
  import StudyControl from './controls/StudyControl.svelte';
  import TextControl from './controls/TextControl.svelte';
  import type { ControlProps } from './form-state.svelte';

  const CONTROLS: Record<Field['control'], Component<ControlProps>> = {
    number: NumberControl,
    integer: NumberControl,
    boolean: BooleanControl,
    text: TextControl,
    parameter: ParameterControl,
    choice: ChoiceControl,
    interval: IntervalControl,
    matrix: NumbersControl,
    vector: NumbersControl,
    'complex-list': NumbersControl,
    poles: PolesControl,
    polynomials: PolynomialsControl,
    formula: FormulaControl,
    'vector-or-formula': FormulaControl,
    'formula-matrix': FormulaMatrixControl,
    study: StudyControl,
    model: ModelControl,
    group: GroupControl,
    list: ListControl,
    dictionary: DictionaryControl,
  };
  const props: ControlProps = $props();
  const Chosen = $derived(CONTROLS[props.field.control]);
</script>

<Chosen {...props} />
