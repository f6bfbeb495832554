package discern.config.internal.citations;

import discern.config.Citation;

/** The works that built-in methods cite. A field that could not be checked is left out. */
public final class Works {
  private static final String TBME = "IEEE Transactions on Biomedical Engineering";
  private static final String JNE = "Journal of Neural Engineering";

  public static final Citation BARACHANT_2012 =
      article(
          "Barachant, A. and Bonnet, S. and Congedo, M. and Jutten, C.",
          "2012",
          "Multiclass brain-computer interface classification by Riemannian geometry",
          TBME,
          "59(4):920–928",
          "10.1109/TBME.2011.2172210");
  public static final Citation BLANKERTZ_2008 =
      article(
          "Blankertz, B. and Tomioka, R. and Lemm, S. and Kawanabe, M. and Müller, K.-R.",
          "2008",
          "Optimizing spatial filters for robust EEG single-trial analysis",
          "IEEE Signal Processing Magazine",
          "25(1):41–56",
          "10.1109/MSP.2008.4408441");
  public static final Citation BLANKERTZ_2011 =
      article(
          "Blankertz, B. and Lemm, S. and Treder, M. and Haufe, S. and Müller, K.-R.",
          "2011",
          "Single-trial analysis and classification of ERP components – a tutorial",
          "NeuroImage",
          "56(2):814–825",
          "10.1016/j.neuroimage.2010.06.048");
  public static final Citation CHEN_2010 =
      article(
          "Chen, Y. and Wiesel, A. and Eldar, Y. C. and Hero, A. O.",
          "2010",
          "Shrinkage algorithms for MMSE covariance estimation",
          "IEEE Transactions on Signal Processing",
          "58(10):5016–5029",
          "10.1109/TSP.2010.2053029");
  public static final Citation CHEN_2015 =
      article(
          "Chen, X. and Wang, Y. and Gao, S. and Jung, T.-P. and Gao, X.",
          "2015",
          "Filter bank canonical correlation analysis for implementing a high-speed SSVEP-based brain-computer interface",
          JNE,
          "12(4):046008",
          "10.1088/1741-2560/12/4/046008");
  public static final Citation COHEN_1960 =
      article(
          "Cohen, J.",
          "1960",
          "A coefficient of agreement for nominal scales",
          "Educational and Psychological Measurement",
          "20(1):37–46",
          "10.1177/001316446002000104");
  public static final Citation COVER_1967 =
      article(
          "Cover, T. M. and Hart, P. E.",
          "1967",
          "Nearest neighbor pattern classification",
          "IEEE Transactions on Information Theory",
          "13(1):21–27",
          "10.1109/TIT.1967.1053964");
  public static final Citation DAUBECHIES_1988 =
      article(
          "Daubechies, I.",
          "1988",
          "Orthonormal bases of compactly supported wavelets",
          "Communications on Pure and Applied Mathematics",
          "41(7):909–996",
          "10.1002/cpa.3160410705");
  public static final Citation FISHER_1936 =
      article(
          "Fisher, R. A.",
          "1936",
          "The use of multiple measurements in taxonomic problems",
          "Annals of Eugenics",
          "7(2):179–188",
          "10.1111/j.1469-1809.1936.tb02137.x");
  public static final Citation GRAMFORT_2013 =
      article(
          "Gramfort, A. and Luessi, M. and Larson, E. and Engemann, D. A. and Strohmeier, D. and Brodbeck, C. and Goj, R. and Jas, M. and Brooks, T. and Parkkonen, L. and Hämäläinen, M.",
          "2013",
          "MEG and EEG data analysis with MNE-Python",
          "Frontiers in Neuroscience",
          "7:267",
          "10.3389/fnins.2013.00267");
  public static final Citation GROSSE_WENTRUP_2008 =
      article(
          "Grosse-Wentrup, M. and Buss, M.",
          "2008",
          "Multiclass common spatial patterns and information theoretic feature extraction",
          TBME,
          "55(8):1991–2000",
          "10.1109/TBME.2008.921154");
  public static final Citation HAND_2001 =
      article(
          "Hand, D. J. and Till, R. J.",
          "2001",
          "A simple generalisation of the area under the ROC curve for multiple class classification problems",
          "Machine Learning",
          "45(2):171–186",
          "10.1023/A:1010920819831");
  public static final Citation HAUFE_2014 =
      article(
          "Haufe, S. and Meinecke, F. and Görgen, K. and Dähne, S. and Haynes, J.-D. and Blankertz, B. and Bießmann, F.",
          "2014",
          "On the interpretation of weight vectors of linear models in multivariate neuroimaging",
          "NeuroImage",
          "87:96–110",
          "10.1016/j.neuroimage.2013.10.067");
  public static final Citation HE_2020 =
      article(
          "He, H. and Wu, D.",
          "2020",
          "Transfer learning for brain-computer interfaces: a Euclidean space data alignment approach",
          TBME,
          "67(2):399–410",
          "10.1109/TBME.2019.2913914");
  public static final Citation HOLM_1979 =
      article(
          "Holm, S.",
          "1979",
          "A simple sequentially rejective multiple test procedure",
          "Scandinavian Journal of Statistics",
          "6(2):65–70",
          "");
  public static final Citation JAYARAM_2018 =
      article(
          "Jayaram, V. and Barachant, A.",
          "2018",
          "MOABB: trustworthy algorithm benchmarking for BCIs",
          JNE,
          "15(6):066011",
          "10.1088/1741-2552/aadea0");
  public static final Citation LEDOIT_2004 =
      article(
          "Ledoit, O. and Wolf, M.",
          "2004",
          "A well-conditioned estimator for large-dimensional covariance matrices",
          "Journal of Multivariate Analysis",
          "88(2):365–411",
          "10.1016/S0047-259X(03)00096-4");
  public static final Citation LIN_2006 =
      article(
          "Lin, Z. and Zhang, C. and Wu, W. and Gao, X.",
          "2006",
          "Frequency recognition based on canonical correlation analysis for SSVEP-based BCIs",
          TBME,
          "53(12):2610–2614",
          "10.1109/TBME.2006.886577");
  public static final Citation LIU_2021 =
      article(
          "Liu, B. and Chen, X. and Shi, N. and Wang, Y. and Gao, S. and Gao, X.",
          "2021",
          "Improving the performance of individually calibrated SSVEP-BCI by task-discriminant component analysis",
          "IEEE Transactions on Neural Systems and Rehabilitation Engineering",
          "29:1998–2007",
          "10.1109/TNSRE.2021.3114340");
  public static final Citation MCNEMAR_1947 =
      article(
          "McNemar, Q.",
          "1947",
          "Note on the sampling error of the difference between correlated proportions or percentages",
          "Psychometrika",
          "12(2):153–157",
          "10.1007/BF02295996");
  public static final Citation NADEAU_2003 =
      article(
          "Nadeau, C. and Bengio, Y.",
          "2003",
          "Inference for the generalization error",
          "Machine Learning",
          "52(3):239–281",
          "10.1023/A:1024068626366");
  public static final Citation NAKANISHI_2014 =
      article(
          "Nakanishi, M. and Wang, Y. and Wang, Y.-T. and Mitsukura, Y. and Jung, T.-P.",
          "2014",
          "A high-speed brain speller using steady-state visual evoked potentials",
          "International Journal of Neural Systems",
          "24(6):1450019",
          "10.1142/S0129065714500191");
  public static final Citation NAKANISHI_2018 =
      article(
          "Nakanishi, M. and Wang, Y. and Chen, X. and Wang, Y.-T. and Gao, X. and Jung, T.-P.",
          "2018",
          "Enhancing detection of SSVEPs for a high-speed brain speller using task-related component analysis",
          TBME,
          "65(1):104–112",
          "10.1109/TBME.2017.2694818");
  public static final Citation PAULE_1982 =
      article(
          "Paule, R. C. and Mandel, J.",
          "1982",
          "Consensus values and weighting factors",
          "Journal of Research of the National Bureau of Standards",
          "87(5):377–385",
          "10.6028/jres.087.022");
  public static final Citation PEDREGOSA_2011 =
      article(
          "Pedregosa, F. and Varoquaux, G. and Gramfort, A. and Michel, V. and Thirion, B. and Grisel, O. and Blondel, M. and Prettenhofer, P. and Weiss, R. and Dubourg, V. and Vanderplas, J. and Passos, A. and Cournapeau, D. and Brucher, M. and Perrot, M. and Duchesnay, E.",
          "2011",
          "Scikit-learn: machine learning in Python",
          "Journal of Machine Learning Research",
          "12:2825–2830",
          "");
  public static final Citation RIVET_2009 =
      article(
          "Rivet, B. and Souloumiac, A. and Attina, V. and Gibert, G.",
          "2009",
          "xDAWN algorithm to enhance evoked potentials: application to brain-computer interface",
          TBME,
          "56(8):2035–2043",
          "10.1109/TBME.2009.2012869");
  public static final Citation SIMES_1986 =
      article(
          "Simes, R. J.",
          "1986",
          "An improved Bonferroni procedure for multiple tests of significance",
          "Biometrika",
          "73(3):751–754",
          "10.1093/biomet/73.3.751");
  public static final Citation SOSULSKI_2022 =
      article(
          "Sosulski, J. and Tangermann, M.",
          "2022",
          "Introducing block-Toeplitz covariance matrices to remaster linear discriminant analysis for event-related potential brain-computer interfaces",
          JNE,
          "19(6):066001",
          "10.1088/1741-2552/ac9c98");
  public static final Citation THIELEN_2021 =
      article(
          "Thielen, J. and Marsman, P. and Farquhar, J. and Desain, P.",
          "2021",
          "From full calibration to zero training for a code-modulated visual evoked potentials for brain-computer interface",
          JNE,
          "18(5):056007",
          "10.1088/1741-2552/abecef");
  public static final Citation WELCH_1967 =
      article(
          "Welch, P. D.",
          "1967",
          "The use of fast Fourier transform for the estimation of power spectra: a method based on time averaging over short, modified periodograms",
          "IEEE Transactions on Audio and Electroacoustics",
          "15(2):70–73",
          "10.1109/TAU.1967.1161901");
  public static final Citation WILCOXON_1945 =
      article(
          "Wilcoxon, F.",
          "1945",
          "Individual comparisons by ranking methods",
          "Biometrics Bulletin",
          "1(6):80–83",
          "10.2307/3001968");
  public static final Citation WILSON_1927 =
      article(
          "Wilson, E. B.",
          "1927",
          "Probable inference, the law of succession, and statistical inference",
          "Journal of the American Statistical Association",
          "22(158):209–212",
          "");
  public static final Citation WOLPAW_2002 =
      article(
          "Wolpaw, J. R. and Birbaumer, N. and McFarland, D. J. and Pfurtscheller, G. and Vaughan, T. M.",
          "2002",
          "Brain-computer interfaces for communication and control",
          "Clinical Neurophysiology",
          "113(6):767–791",
          "10.1016/S1388-2457(02)00057-3");
  public static final Citation ZANINI_2018 =
      article(
          "Zanini, P. and Congedo, M. and Jutten, C. and Said, S. and Berthoumieu, Y.",
          "2018",
          "Transfer learning: a Riemannian geometry framework with applications to brain-computer interfaces",
          TBME,
          "65(5):1107–1116",
          "10.1109/TBME.2017.2742541");
  public static final Citation BARACHANT_2014 =
      Citation.of(
              "misc",
              "Barachant, A. and Congedo, M.",
              "2014",
              "A plug and play P300 BCI using information geometry")
          .with("howpublished", "arXiv:1409.0107");
  public static final Citation BHATTACHARYYA_2010 =
      Citation.of(
              "inproceedings",
              "Bhattacharyya, S. and Khasnobish, A. and Chatterjee, S. and Konar, A. and Tibarewala, D. N.",
              "2010",
              "Performance analysis of LDA, QDA and KNN algorithms in left-right limb movement classification from EEG data")
          .with("booktitle", "International Conference on Systems in Medicine and Biology")
          .with("pages", "126–131");
  public static final Citation KALUNGA_2018 =
      Citation.of(
              "inproceedings",
              "Kalunga, E. and Chevallier, S. and Barthélemy, Q.",
              "2018",
              "Transfer learning for SSVEP-based BCI using Riemannian similarities between users")
          .with("booktitle", "26th European Signal Processing Conference (EUSIPCO)")
          .with("pages", "1685–1689");
  public static final Citation MARTINEZ_PEREZ =
      Citation.of(
          "misc",
          "Martínez Pérez, J. L. and Barrientos Cruz, A.",
          "",
          "Linear discriminant analysis on brain computer interface");
  public static final Citation NGUYEN_2012 =
      Citation.of(
              "misc",
              "Nguyen, H. H. and Frenzel, S. and Bandt, C.",
              "2012",
              "Multi-step linear discriminant analysis for classification of event-related potentials")
          .with("howpublished", "Talk at GfKl 2012, Hildesheim");
  public static final Citation PYRIEMANN =
      Citation.of(
              "misc",
              "Barachant, A. and Barthélemy, Q. and King, J.-R. and others",
              "",
              "pyRiemann")
          .with("howpublished", "Zenodo")
          .with("doi", "10.5281/zenodo.593816");
  public static final Citation SCHLOEGL_2001 =
      Citation.of(
              "misc",
              "Schlögl, A.",
              "2001",
              "A new linear classification method for an EEG-based brain-computer interface")
          .with("howpublished", "Technical report, Graz");
  public static final Citation TROCELLIER =
      Citation.of(
          "misc",
          "Trocellier, D. and N'Kaoua, B. and Lotte, F.",
          "",
          "Towards including covariates in EEG classification – a preliminary study on simulated data");
  public static final Citation WESTFALL_1993 =
      Citation.of(
              "book",
              "Westfall, P. H. and Young, S. S.",
              "1993",
              "Resampling-based multiple testing: examples and methods for p-value adjustment")
          .with("publisher", "Wiley")
          .with("address", "New York");

  private Works() {}

  /** {@code place} is "volume(number):pages", with or without the number. */
  private static Citation article(
      String authors, String year, String title, String journal, String place, String doi) {
    int colon = place.indexOf(':');
    int bracket = place.indexOf('(');
    Citation volume =
        Citation.of("article", authors, year, title)
            .with("journal", journal)
            .with("volume", place.substring(0, bracket < 0 ? colon : bracket));
    Citation work =
        (bracket < 0 ? volume : volume.with("number", place.substring(bracket + 1, colon - 1)))
            .with("pages", place.substring(colon + 1));
    return doi.isEmpty() ? work : work.with("doi", doi);
  }
}
