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
    all.put("mdm", new PaperTrainer(Views.ONE, Reduction.NONE, new MdmLearner()));
    all.put("fgmdm", new PaperTrainer(Views.ONE, Reduction.NONE, new FgMdmLearner()));
    all.put("glrsq", new PaperTrainer(Views.ONE, Reduction.NONE, new GlrsqLearner()));
    all.put("dplm-mdm", new PaperTrainer(Views.ONE, Reduction.DPLM, new MdmLearner()));
    all.put("dplm-fgmdm", new PaperTrainer(Views.ONE, Reduction.DPLM, new FgMdmLearner()));
    all.put("dplm-glrsq", new PaperTrainer(Views.ONE, Reduction.DPLM, new GlrsqLearner()));
    all.put("csp-lda", new PaperTrainer(Views.ONE, Reduction.NONE, new CspLdaLearner()));
    all.put("elm-ts-re", new PaperTrainer(Views.ONE, Reduction.BRLP, new ElmLearner()));
    all.put(
        "fb-elm-ts-re",
        new PaperTrainer(Views.FILTER_BANK, Reduction.NARROW_BRLP, new SelectiveElmLearner()));
    all.put(
        "rsodsf",
        new PaperTrainer(Views.BANDS_AND_WINDOWS, Reduction.PRINCIPAL, new RsodsfLearner()));
    return Collections.unmodifiableMap(all);
  }
}
