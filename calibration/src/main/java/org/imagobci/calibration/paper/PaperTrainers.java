package org.imagobci.calibration.paper;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.imagobci.calibration.train.Trainer;

/** The table of the papers' decoders. */
public final class PaperTrainers {
  /** By the name that {@code --decoder} takes. */
  public static final Map<String, Trainer> ALL = table();

  private PaperTrainers() {}

  private static Map<String, Trainer> table() {
    Map<String, Trainer> all = new LinkedHashMap<>();
    all.put("mdm", new PaperTrainer(Views.ONE, Reduction.NONE, new MdmMethod()));
    all.put("fgmdm", new PaperTrainer(Views.ONE, Reduction.NONE, new FgMdmMethod()));
    all.put("glrsq", new PaperTrainer(Views.ONE, Reduction.NONE, GlrsqMethod.FREE));
    all.put("dplm-mdm", new PaperTrainer(Views.ONE, Reduction.DPLM, new MdmMethod()));
    all.put("dplm-fgmdm", new PaperTrainer(Views.ONE, Reduction.DPLM, new FgMdmMethod()));
    all.put("dplm-glrsq", new PaperTrainer(Views.ONE, Reduction.DPLM, GlrsqMethod.FREE));
    all.put("csp-lda", new PaperTrainer(Views.ONE, Reduction.NONE, new CspLdaMethod()));
    all.put("elm-ts-re", new PaperTrainer(Views.ONE, Reduction.BRLP, new ElmMethod()));
    all.put(
        "fb-elm-ts-re",
        new PaperTrainer(Views.FILTER_BANK, Reduction.NARROW_BRLP, new SelectiveElmMethod()));
    all.put(
        "rsodsf",
        new PaperTrainer(Views.BANDS_AND_WINDOWS, Reduction.PRINCIPAL, new RsodsfMethod()));
    return Collections.unmodifiableMap(all);
  }
}
