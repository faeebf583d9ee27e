mbj_layer(squire USES model image)
