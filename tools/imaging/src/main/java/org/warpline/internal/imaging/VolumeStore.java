package org.warpline.internal.imaging;

/** Named volumes that one stage hands to the next: in memory, or as a folder of Arrow files. */
public interface VolumeStore {
  /**
   * Makes a volume to be filled, in place of any of that name. Of several ranks, one calls this.
   */
  void create(String name, VolumeHeader header);

  /** Opens a created volume for writing. Several ranks may do so at once, for different slabs. */
  VolumeSink sink(String name);

  /** Opens a volume for reading. Closing the source leaves the volume in the store. */
  VolumeSource source(String name);

  boolean contains(String name);
}
