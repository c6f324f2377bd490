package dev.mortise.internal.binding;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A hash map whose copies share all that they have not changed, so that a change costs what it
 * touches. A map that has been copied or published must not be written again.
 */
public final class CowMap<K, V> {
  private static final int SHARD_BITS = 8;

  private final @Nullable Map<K, V>[] shards;
  private final boolean[] owned = new boolean[1 << SHARD_BITS];
  private int size;

  @SuppressWarnings("unchecked") // Java has no generic arrays
  public CowMap() {
    shards = (Map<K, V>[]) new Map<?, ?>[1 << SHARD_BITS];
  }

  private CowMap(CowMap<K, V> original) {
    shards = original.shards.clone();
    size = original.size;
  }

  public CowMap<K, V> copy() {
    return new CowMap<>(this);
  }

  int size() {
    return size;
  }

  public boolean isEmpty() {
    return size == 0;
  }

  public @Nullable V get(K key) {
    Map<K, V> shard = shards[indexOf(key)];
    return shard == null ? null : shard.get(key);
  }

  public V getOrDefault(K key, V absent) {
    V value = get(key);
    return value == null ? absent : value;
  }

  public @Nullable V put(K key, V value) {
    V before = writable(key).put(key, value);
    size += before == null ? 1 : 0;
    return before;
  }

  public @Nullable V remove(K key) {
    V before = writable(key).remove(key);
    size -= before == null ? 0 : 1;
    return before;
  }

  public List<K> keys() {
    List<K> keys = new ArrayList<>(size);
    for (int i = 0; keys.size() < size; i++) {
      Map<K, V> shard = shards[i];
      if (shard != null) {
        keys.addAll(shard.keySet());
      }
    }
    return keys;
  }

  public List<V> values() {
    List<V> values = new ArrayList<>(size);
    for (int i = 0; values.size() < size; i++) {
      Map<K, V> shard = shards[i];
      if (shard != null) {
        values.addAll(shard.values());
      }
    }
    return values;
  }

  private Map<K, V> writable(K key) {
    int index = indexOf(key);
    Map<K, V> shard = shards[index];
    if (shard == null || !owned[index]) {
      shard = shard == null ? new HashMap<>() : new HashMap<>(shard);
      shards[index] = shard;
      owned[index] = true;
    }
    return shard;
  }

  private int indexOf(K key) {
    return (key.hashCode() * 0x9e3779b9) >>> (Integer.SIZE - SHARD_BITS);
  }
}
