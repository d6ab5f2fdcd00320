<script>
import { fade } from 'svelte/transition';

const state = $state({ count: 0 });
</script>

<div data-testid="app">
  <button onclick={() => state.count++}>Count {state.count}</button>
  {#if state.count}<p transition:fade>Counted</p>{/if}
</div>

<style>
:global(body) { font-size: 20px; }
button { font: inherit; background: rgb(191, 79, 116); }
</style>
