<template>
  <h2>The detail page</h2>
</template>

<style scoped>
h2 { color: rgb(0, 128, 0); }
</style>
