<script setup>
import { ref } from 'vue';

const count = ref(0);
</script>

<template>
  <button @click="count++">Count {{ count }}</button>
  <Teleport to="body"><p v-if="count" class="toast">Counted</p></Teleport>
</template>

<style scoped>
button { background: var(--brand); }
.toast { position: fixed; top: 0; right: 0; color: var(--brand); }
</style>
