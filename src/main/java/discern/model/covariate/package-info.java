/** Steps that make use of covariates (Trocellier, N'Kaoua and Lotte). */
package discern.model.covariate;
