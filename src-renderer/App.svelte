<script lang="ts">
  const name = 'Gridtruth';
</script>

<h1>{name}</h1>
