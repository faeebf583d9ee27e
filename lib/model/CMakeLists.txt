mbj_layer(model USES base)
