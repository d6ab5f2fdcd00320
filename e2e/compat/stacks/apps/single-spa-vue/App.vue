<script setup>
defineProps(['name']);
</script>

<template>
  <p>Hello from {{ name }}</p>
</template>
