<template>
  <div data-testid="app"><RouterLink to="/detail">Detail</RouterLink><RouterView /></div>
</template>

<style>
:root { --brand: rgb(191, 79, 116); }
body { margin: 0; font: 14px/1.6 monospace; }
</style>
