package org.warpline.internal.imaging;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Hands volumes from stage to stage inside one process. They last as long as the scratch. */
public final class MemoryStore implements VolumeStore {
  private final Scratch scratch;
  private final Map<String, Volume> volumes = new ConcurrentHashMap<>();

  public MemoryStore(Scratch scratch) {
    this.scratch = scratch;
  }

  @Override
  public void create(String name, VolumeHeader header) {
    remove(name);
    volumes.put(name, scratch.volume(header));
  }

  @Override
  public Volume sink(String name) {
    return source(name);
  }

  @Override
  public Volume source(String name) {
    Volume volume = volumes.get(name);
    if (volume == null) {
      throw new IllegalStateException("the store has no volume named " + name);
    }
    return volume.view();
  }

  @Override
  public boolean contains(String name) {
    return volumes.containsKey(name);
  }

  /** Frees a volume that no later stage needs, if there is one of that name. */
  public void remove(String name) {
    Volume volume = volumes.remove(name);
    if (volume != null) {
      volume.close();
    }
  }
}
