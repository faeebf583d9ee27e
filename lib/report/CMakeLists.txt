mbj_layer(report USES convert)
