package org.warpline.internal.formats.registration;

import org.warpline.internal.core.Affine;
import org.warpline.internal.core.Failure;
import org.warpline.internal.formats.Link;
import org.warpline.internal.formats.image.ImageHeader;
import org.warpline.internal.formats.image.nifti.NiftiIntent;

/** The fields of NiftyReg and SPM. They have the intent of ITK's, but RAS and mostly positions. */
final class RasField {
  private static final Affine NOTHING = new Affine(new double[12]);

  /** NiftyReg's intent_p1; the other values are splines and velocities. */
  private static final int POSITIONS = 0;

  private static final int DISPLACEMENTS = 1;

  private RasField() {}

  static Link niftyReg(ImageHeader header, NiftiIntent intent) {
    boolean isField = intent.parameter() == POSITIONS || intent.parameter() == DISPLACEMENTS;
    if (!isField || !intent.name().equals("NREG_TRANS")) {
      throw Failure.badFile(
          header.file(),
          "holds control points or a velocity of NiftyReg; make a field of it with"
              + " reg_transform -ref FIXED -def THIS field.nii.gz");
    }
    return read(header, intent.parameter() == POSITIONS ? NOTHING : Affine.IDENTITY);
  }

  static Link spm(ImageHeader header) {
    return read(header, NOTHING);
  }

  private static Link read(ImageHeader header, Affine start) {
    ForeignField.requireThreeVolumes(header);
    return new Link.Displacements(
        header.file(),
        header.grid(),
        null,
        false,
        (scratch, progress) ->
            ForeignField.displacements(
                ForeignField.load(header, scratch, progress), start, Affine.IDENTITY, scratch));
  }
}
